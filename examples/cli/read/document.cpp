#include "document.hpp"

#include "pdf/pdf_file.hpp"

#include <pelpipe/io/jbig2_file.hpp>
#include <pelpipe/io/pel.hpp>
#include <pelpipe/io/pnm.hpp>

#include <algorithm>
#include <array>
#include <utility>

namespace pelpipe::cli {
namespace {

using namespace std::string_view_literals;

struct input_format {
    std::string_view name;
    void (*read)(const read_context&);
};

input_format recognise(byte_span bytes, bool described_as_bare) {
    const std::string_view start = as_text(bytes);
    constexpr std::array tiff_starts{"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv};
    if (std::ranges::any_of(tiff_starts, [&](auto magic) { return start.starts_with(magic); })) {
        return {"TIFF", read_tiff_file};
    }
    if (start.starts_with("\x89PNG")) {
        return {"PNG", read_png_file};
    }
    if (start.starts_with("%PDF-")) {
        return {"PDF", read_pdf_file};
    }
    if (is_jbig2(bytes)) {
        return {"JBIG2", read_jbig2_file};
    }
    if (is_pel(bytes)) {
        return {".pel", read_pel_file};
    }
    // The signatures that are left are so short that a bare stream may begin with one.
    if (!described_as_bare && is_pnm(bytes)) {
        return {"PNM", read_pnm_file};
    }
    if (!described_as_bare && start.starts_with("\xFF\xD8\xFF")) {
        return {"JPEG", read_jpeg_file};
    }
    if (!described_as_bare &&
        (start.starts_with("\xFF\xFEP\0"sv) || start.starts_with("\xFE\xFF\0P"sv))) {
        throw failure("the file is UTF-16 text; save a plain PNM file as ASCII or UTF-8");
    }
    // It comes last, since a file of any other format may have a PDF file inside it.
    if (!described_as_bare && find_pdf_header(start)) {
        return {"PDF", read_pdf_file};
    }
    return {"bare stream", read_bare_stream};
}

std::string page_name(std::size_t number) { return "page " + std::to_string(number); }

} // namespace

document::document(const std::string& path, const read_settings& wanted, thread_pool& pool,
                   console& user, const destination& to)
    : name_(path == "-" ? "standard input" : path),
      file_(at(name_, [&] { return input_file{path}; })), wanted_(&wanted), pool_(&pool),
      user_(&user), report_(name_,
                            {.strict = wanted.strict,
                             .converts = !to.path.empty(),
                             .replaces_input = file_.is_replaced_by(to.path),
                             .reduces_tones = to.reduces_tones},
                            user) {
    const bool described = wanted.stream.given() || !wanted.stream_pipeline.empty();
    const input_format found = at(name_, [&] { return recognise(file_.bytes(), described); });
    format_ = found.name;
    read_ = found.read;
    if (described && read_ != read_bare_stream) {
        user.note(name_ + ": a " + std::string{format_} +
                  " file describes itself, so the flags for a bare stream are not used");
    }
}

void document::for_each_stored_page(const page_work& work) {
    ordered_tasks tasks{*pool_};
    std::size_t number = 0;
    double released = 0;
    const auto found = [&](stored_page stored) {
        constexpr double release_every = 4 << 20;
        if ((stored.progress - released) * static_cast<double>(size()) > release_every) {
            released = stored.progress;
            file_.release_memory();
        }
        if (++number < wanted_->page) {
            return true;
        }
        const std::uint64_t bytes =
            std::min(stored.size.area(), std::uint64_t{1} << 40) * stored.bits_per_pel / 8;
        tasks.add(bytes, [this, &work, number, stored = std::move(stored)]() -> ordered_step {
            const auto work_on_it = [&] { return work(stored, number); };
            const bool only_page = number == 1 && stored.progress >= 1;
            return [this, number, progress = stored.progress,
                    step = only_page ? work_on_it() : at(page_name(number), work_on_it)] {
                step();
                user_->progress(progress, page_name(number));
            };
        });
        return wanted_->page == 0;
    };
    at(name_, [&] {
        read_({.bytes = file_.bytes(),
               .wanted = *wanted_,
               .pool = *pool_,
               .found = found,
               .report = [&](finding::kind what, std::string text) {
                   report_({what, std::move(text)});
               }});
        tasks.finish();
        if (number < std::max<std::size_t>(wanted_->page, 1)) {
            throw failure("there is no " + page_name(std::max<std::size_t>(wanted_->page, 1)) +
                          ": the file has " + counted(number, "page"));
        }
        report_.protect_input();
    });
}

void document::for_each_page(const adjuster& adjust,
                             const std::function<ordered_step(page)>& work) {
    for_each_stored_page([&](const stored_page& stored, std::size_t number) -> ordered_step {
        page decoded = stored.decode();
        decoded.number = number;
        adjust(decoded);
        std::vector<finding> findings = std::exchange(decoded.findings, {});
        return [this, number, findings = std::move(findings), step = work(std::move(decoded))] {
            for (const finding& found : findings) {
                report_(found, number);
            }
            step();
            report_.protect_input();
        };
    });
}

} // namespace pelpipe::cli
