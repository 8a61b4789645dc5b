#pragma once

#include "support/catch.hpp"
#include "support/corpus.hpp"
#include "support/files.hpp"
#include "support/pictures.hpp"

#include <catalogue.hpp>
#include <pelpipe/io/pnm.hpp>

#include <algorithm>
#include <sstream>
#include <string>

namespace pelpipe::support {

/// A folder in which shell lines can run `pelpipe`. It starts with two two-level pictures, a.pbm
/// (203x61) and b.pbm (64x40), both as the pages of ab.pbm, and a gray one, g.pgm (75x48).
class command_shell : public scratch_folder {
public:
    command_shell() {
        put("a.pbm", strokes({203, 61}, 1).view());
        put("b.pbm", strokes({64, 40}, 2).view());
        put("g.pgm", scene({75, 48}, 3).view());
        write_file(*this / "ab.pbm", text("a.pbm") + text("b.pbm"));
    }

    /// Whether the command has been built, and these programs are installed.
    static bool has(std::initializer_list<const char*> programs = {}) {
        return !program.empty() && std::ranges::all_of(programs, has_program);
    }

    template <class View>
    void put(std::string_view name, View picture) const {
        vector_sink sink;
        REQUIRE_OK(write_pnm(picture, sink));
        write_file(*this / name, sink.bytes);
    }

    [[nodiscard]] std::string text(std::string_view name) const {
        const std::vector<std::uint8_t> bytes = read_file(*this / name);
        return {bytes.begin(), bytes.end()};
    }

    /// Runs lines that must each succeed, except that the last must exit with `status`, and
    /// between them print `message` on standard error. Returns the standard output.
    [[nodiscard]] std::string output(int status, const std::string& lines,
                                     const std::string& message = "") const {
        const std::string folder = std::filesystem::path{program}.parent_path().string();
        const outcome got = run("set -e; PATH='" + folder + "':$PATH; " + lines);
        INFO(lines << "\n" << got.err);
        CHECK(got.status == status);
        CHECK(got.err.find(message) != std::string::npos);
        return got.out;
    }

    void expect(int status, const std::string& lines, const std::string& message = "") const {
        static_cast<void>(output(status, lines, message));
    }

    void ok(const std::string& lines, const std::string& message = "") const {
        expect(0, lines, message);
    }

    /// The lines must succeed, and print `wanted` on standard output.
    void prints(const std::string& lines, const std::string& wanted) const {
        const std::string out = output(0, lines);
        INFO(lines << " printed\n" << out << "without " << wanted);
        CHECK(out.find(wanted) != std::string::npos);
    }

private:
#ifdef PELPIPE_COMMAND
    static constexpr std::string_view program = PELPIPE_COMMAND;
#else
    static constexpr std::string_view program{};
#endif
};

inline std::vector<std::string> split_at(char separator, const std::string& text) {
    std::vector<std::string> parts;
    std::istringstream in{text};
    for (std::string part; std::getline(in, part, separator);) {
        parts.push_back(part);
    }
    return parts;
}

inline bool is_built(std::string_view pipeline) {
    return find_pipeline(catalogue(), pipeline) != nullptr;
}

} // namespace pelpipe::support
