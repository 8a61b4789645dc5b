#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace pelpipe::support {

std::vector<std::uint8_t> read_file(const std::filesystem::path& path);
void write_file(const std::filesystem::path& path, std::span<const std::uint8_t> bytes);
void write_file(const std::filesystem::path& path, std::string_view text);

bool has_program(const std::string& name);

/// A temporary folder in which to run peers and the command.
class scratch_folder {
public:
    struct outcome {
        int status = 0;
        std::string out;
        std::string err;
    };

    scratch_folder();
    scratch_folder(const scratch_folder&) = delete;
    scratch_folder& operator=(const scratch_folder&) = delete;
    ~scratch_folder();

    std::filesystem::path operator/(std::string_view name) const { return path_ / name; }

    /// Runs a shell command line in the folder.
    [[nodiscard]] outcome run(const std::string& command) const;

private:
    std::filesystem::path path_;
};

} // namespace pelpipe::support
