#include "base/failure.hpp"
#include "base/page_ranges.hpp"
#include "settings.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <string_view>
#include <utility>

namespace pelpipe::cli {
namespace {

/// A decimal number. CLI11 alone would read 0100 as octal, and -1 as a huge size.
std::int64_t whole_number(const std::string& flag, std::string_view text, std::int64_t least,
                          std::int64_t most, const std::string& other_values = "") {
    std::int64_t value = 0;
    const char* const first = text.data();
    const auto [last, problem] = std::from_chars(first, first + text.size(), value);
    if (problem != std::errc{} || last != first + text.size() || value < least || value > most) {
        throw usage_error(flag + " takes " + other_values + "a whole number from " +
                          std::to_string(least) + " to " + std::to_string(most) + ", not '" +
                          std::string{text} + "'");
    }
    return value;
}

std::uint64_t byte_count(std::string_view text) {
    const std::size_t digits = std::min(text.find_first_not_of("0123456789"), text.size());
    const std::string unit = CLI::detail::to_lower(std::string{text.substr(digits)});
    unsigned shift = 0;
    for (const std::string prefix : {"", "k", "m", "g", "t"}) {
        if (unit == prefix || unit == prefix + "b" || unit == prefix + "ib") {
            const std::int64_t most = INT64_MAX >> shift;
            return static_cast<std::uint64_t>(
                       whole_number("--max-page-bytes", text.substr(0, digits), 1, most))
                   << shift;
        }
        shift += 10;
    }
    throw usage_error("--max-page-bytes takes a size such as 500000, 64M or 2G");
}

resolution dots_per_inch(const std::string& text) {
    char* rest = nullptr;
    resolution dpi;
    dpi.x = std::strtod(text.c_str(), &rest);
    dpi.y = *rest == 'x' ? std::strtod(rest + 1, &rest) : dpi.x;
    if (*rest != '\0' || !dpi.known()) {
        throw usage_error("--dpi takes a figure or two, such as 300 or 204x98, not '" + text + "'");
    }
    return dpi;
}

void add_text(CLI::App& app, const std::string& flag, const std::string& kind,
              const std::string& help, const std::function<void(const std::string&)>& take) {
    app.add_option_function(flag, take, help)->type_name(kind);
}

template <class Number, class Target>
void add_number(CLI::App& app, const std::string& flag, Target& target, std::int64_t least,
                std::int64_t most, const std::string& help) {
    add_text(app, flag, "N", help, [=, &target](const std::string& text) {
        target = static_cast<Number>(whole_number(flag, text, least, most));
    });
}

constexpr auto longest = static_cast<std::int64_t>(max_side);

void add_limits(CLI::App& app, settings& to) {
    add_number<std::size_t>(app, "--max-width", to.read.limits.max_width, 1, longest,
                            "The most pels in a row (1048576)");
    add_text(app, "--max-page-bytes", "SIZE", "The most bytes in a decoded page (1G)",
             [&to](const std::string& text) { to.read.limits.max_page_bytes = byte_count(text); });
    add_number<unsigned>(app, "-j,--jobs", to.jobs, 0, 1024, "Threads to use (all cores)");
    app.add_flag("-q,--quiet", to.quiet, "Print no notes and no progress bar");
}

void add_reading(CLI::App& app, settings& to) {
    add_text(app, "--page", "PAGES",
             "Only these pages of each input, in this order: 3 or 2-5,9,12-",
             [&to](const std::string& text) { to.read.pages = parse_page_ranges(text); });
    app.add_flag("--strict", to.read.strict,
                 "Fail on input that is damaged, or shows more than its pictures");
    app.add_flag("--white-rows", to.read.white_rows,
                 "Replace an unreadable fax row by white, not by the row before");
    app.add_flag(
        "--carried", to.read.carried,
        "Take the fax page that a pipeline left in a TIFF, and do not restore the picture");
    add_limits(app, to);
}

void add_two_level(CLI::App& app, adjustments& to) {
    add_text(app, "--dither", "[MATRIX]",
             "Make gray two-level by ordered dither: 2, 4 (the default), 8, 16, or --dither=FILE",
             [&to](const std::string& text) { to.dither = text; });
    add_text(app, "--threshold", "[N|auto]",
             "Make gray two-level: black below N (128), or with auto wherever there is print",
             [&to](const std::string& text) {
                 to.threshold = threshold_setting{.automatic = text == "auto"};
                 if (text != "auto") {
                     to.threshold->level = static_cast<std::uint8_t>(
                         whole_number("--threshold", text, 0, 255, "auto or "));
                 }
             });
    app.get_option("--threshold")->excludes("--dither");
}

void add_fax(CLI::App& app, adjustments& to) {
    add_text(app, "--fax", "standard|fine",
             "Fit each page to a fax of 204x98 or 204x196 dpi, and write TIFF-F",
             [&to](const std::string& mode) {
                 if (mode != "standard" && mode != "fine") {
                     throw usage_error("--fax takes standard or fine, not '" + mode + "'");
                 }
                 to.fax = mode == "fine" ? fax_mode::fine : fax_mode::standard;
             });
    app.get_option("--fax")->excludes("--square-pels", "--rows-per-strip", "--no-eol",
                                      "--no-end-of-block");
}

void add_exact(CLI::App& app, read_settings& to) {
    app.add_flag("--exact", to.exact, "Keep colour, alpha and depth, or fail")
        ->excludes("--threshold")
        ->excludes("--dither");
}

void add_quality(CLI::App& app, write_settings& to) {
    add_number<int>(app, "--quality", to.quality, 1, 100,
                    "For mixed-raster: 1 is the smallest, and 100 the most like the page (50)");
}

void add_layer(CLI::App& app, settings& to) {
    add_text(app, "--layer", "mask|ink|background", "Show this layer of mixed-raster instead",
             [&to](const std::string& name) {
                 const std::map<std::string, layer_kind> kinds{
                     {"mask", layer_kind::mask},
                     {"ink", layer_kind::ink},
                     {"background", layer_kind::background}};
                 if (!kinds.contains(name)) {
                     throw usage_error("--layer takes mask, ink or background, not '" + name + "'");
                 }
                 to.layer = kinds.at(name);
             });
    app.get_option("--layer")->excludes("--window", "--dark", "--light");
    add_quality(app, to.write);
    app.get_option("--quality")->needs("--layer");
}

void add_stream(CLI::App& app, stream_flags& to) {
    add_number<int>(app, "--k", to.k, -longest, longest,
                    "PDF's K: below 0 is G4, 0 is G3 1-D, above 0 is G3 2-D");
    add_number<std::size_t>(app, "--columns", to.columns, 0, longest, "The width of a bare stream");
    add_number<std::size_t>(app, "--rows", to.rows, 0, longest, "The height of a bare stream");
    app.add_flag("--byte-align", to.byte_align, "Each row starts on a byte");
    app.add_flag("--lsb-first", to.lsb_first, "Each byte starts with its least significant bit");
    app.add_flag("--no-eol", to.no_eol, "No EOL stands before a G3 row");
    app.add_flag("--no-end-of-block", to.no_end_of_block, "No RTC or EOFB ends the page");
}

CLI::App& add_verb(CLI::App& app, settings& to, verb action, const std::string& name,
                   const std::string& help) {
    return *app.add_subcommand(name, help)->callback([&to, action] { to.action = action; });
}

/// CLI11 fills positional arguments from the left, so it cannot say that the last of many is OUT.
/// It is given IN, OUT and a hidden list of further names, and the help shows them as they are
/// meant.
struct files_formatter : CLI::Formatter {
    std::string make_option_usage(const CLI::Option* option) const override {
        if (option->get_group().empty()) {
            return "";
        }
        return option->get_name() == "IN" ? "IN..." : Formatter::make_option_usage(option);
    }
};

void add_inputs_and_output(CLI::App& app, settings& to, const std::string& formats) {
    app.formatter(std::make_shared<files_formatter>());
    add_text(app, "IN", "FILE", "Picture files, whose pages are joined, or - for standard input",
             [&to](const std::string& path) { to.inputs = {path}; });
    app.get_option("IN")->required();
    app.add_option("OUT", to.write.path,
                   formats + ", or - for standard output; %d or %03d in it gives a file a page")
        ->type_name("FILE")
        ->required();
    const auto take_further = [&to](const std::vector<std::string>& paths) {
        for (const std::string& path : paths) {
            to.inputs.push_back(std::exchange(to.write.path, path));
        }
        if (std::ranges::count(to.inputs, "-") > 1) {
            throw usage_error("standard input can be read only once");
        }
    };
    app.add_option_function<std::vector<std::string>>("further", take_further)->group("");
    app.add_flag("--force", to.write.force, "Replace an existing OUT, even with several inputs");
}

/// The arguments of a command that turns the pages of some files into those of others.
CLI::App& add_files(CLI::App& app, settings& to, const std::string& formats) {
    add_inputs_and_output(app, to, formats);
    app.add_option("-f,--format", to.write.format, "The output's format, whatever its name")
        ->type_name("EXTENSION");
    add_text(app, "--dpi", "X[xY]", "The resolution, in place of the input's",
             [&to](const std::string& text) { to.adjust.dpi = dots_per_inch(text); });
    app.add_flag("--square-pels", to.adjust.square_pels,
                 "Repeat rows or columns until both resolutions are equal");
    add_number<std::size_t>(app, "--rows-per-strip", to.write.rows_per_strip, 1, longest,
                            "For a fax TIFF (the whole page, up to 16 MiB)");
    add_reading(app, to);
    return app;
}

void add_shrink(CLI::App& app, settings& to) {
    add_text(app, "IN", "FILE", "A PDF or TIFF file, or - for standard input",
             [&to](const std::string& path) { to.inputs = {path}; });
    app.get_option("IN")->required();
    app.add_option("OUT", to.write.path,
                   "The smaller file, which may be IN, or - for standard output")
        ->type_name("FILE")
        ->required();
    add_text(app, "-p,--pipeline", "NAME", "For a PDF: jbig2-symbols (the default), jbig2 or g4",
             [&to](const std::string& name) { to.pipelines = {name}; });
    app.add_option("--password-file", to.password_file,
                   "A file whose first line opens the PDF (otherwise it is asked for)")
        ->type_name("FILE");
    app.add_flag("--strict", to.read.strict, "Fail on input that is damaged");
    add_limits(app, to);
}

void add_verbs(CLI::App& app, settings& to) {
    const std::string pictures = ".pbm, .pgm, .ppm, .pam, .pnm, .png or .tif";
    add_verb(app, to, verb::list, "list", "List the pipelines");

    CLI::App& encode = add_verb(app, to, verb::encode, "encode", "Code a picture");
    add_text(encode, "-p,--pipeline", "NAME", "The pipeline (a lossless one that OUT can hold)",
             [&to](const std::string& name) { to.pipelines = {name}; });
    add_quality(encode, to.write);
    add_two_level(encode, to.adjust);
    add_exact(encode, to.read);
    add_stream(add_files(encode, to, ".pel, .tif, .pdf, .jb2 or .raw"), to.write.stream);
    add_fax(encode, to.adjust);

    CLI::App& decode = add_verb(app, to, verb::decode, "decode", "Decode a file or a bare stream");
    decode.add_option("-p,--pipeline", to.read.stream_pipeline, "The pipeline of a bare stream")
        ->type_name("NAME");
    add_stream(decode, to.read.stream);
    add_two_level(add_files(decode, to, pictures), to.adjust);
    add_exact(decode, to.read);

    add_shrink(add_verb(app, to, verb::shrink, "shrink",
                        "Make a PDF or TIFF file smaller, and change nothing else"),
               to);

    CLI::App& dither = add_verb(app, to, verb::dither, "dither", "Make gray two-level");
    add_text(dither, "-m,--matrix", "MATRIX",
             "A Bayer matrix's side (2, 4, 8 or 16), or a file of levels (4)",
             [&to](const std::string& text) { to.adjust.dither = text; });
    add_files(dither, to, pictures);

    CLI::App& segment =
        add_verb(app, to, verb::segment, "segment", "Show which pels are black, white and gray");
    add_number<std::size_t>(segment, "--window", to.vote.window, 1, longest,
                            "Vote in a window of this side, as in the 1983 paper (9), instead of "
                            "finding whole pictures");
    add_number<std::uint8_t>(segment, "--dark", to.vote.dark, 0, 255,
                             "Vote, with black below N (28)");
    add_number<std::uint8_t>(segment, "--light", to.vote.light, 0, 255,
                             "Vote, with white above N (195)");
    add_layer(segment, to);
    add_files(segment, to, ".png, .pgm or .tif");

    CLI::App& compare =
        add_verb(app, to, verb::compare, "compare", "Measure pipelines on pictures");
    compare.add_option("IN", to.inputs, "Picture files")->type_name("FILE")->required();
    compare.add_option("-p,--pipeline", to.pipelines, "A pipeline to run (all that fit)")
        ->type_name("NAME")
        ->allow_extra_args(false);
    compare.add_flag("--csv", to.csv, "Print CSV instead of a table");
    compare.add_option("--html", to.html, "Also write a page with plots and the decoded pictures")
        ->type_name("FILE");
    add_two_level(compare, to.adjust);
    add_exact(compare, to.read);
    add_reading(compare, to);

    CLI::App& info = add_verb(app, to, verb::info, "info", "Describe and check a file's pages");
    info.add_option("FILE", to.inputs, "Picture files")->type_name("FILE")->required();
    add_stream(info, to.read.stream);
    add_reading(info, to);
}

/// `--dither` and `--threshold` may stand alone before a file name, which CLI11 would take as the
/// value. They take the next argument only if it is a number, or is `auto` and no file name.
void supply_default_values(std::vector<std::string>& arguments, bool auto_is_file) {
    for (std::size_t i = 0; i < arguments.size() && arguments[i] != "--"; ++i) {
        const std::string next = i + 1 < arguments.size() ? arguments[i + 1] : "";
        const bool number = next.find_first_of("0123456789") != std::string::npos &&
                            next.find_first_not_of("0123456789-.%") == std::string::npos;
        if (arguments[i] == "--dither" && !number) {
            arguments[i] += "=4";
        } else if (arguments[i] == "--threshold" && !number && (next != "auto" || auto_is_file)) {
            arguments[i] += "=128";
        }
    }
}

std::optional<settings> parse(std::vector<std::string> arguments, bool auto_is_file) {
    settings parsed;
    CLI::App app{"Codes, decodes and compares pictures with the pelpipe library.", "pelpipe"};
    app.set_version_flag("--version", "pelpipe " PELPIPE_VERSION);
    app.require_subcommand(0, 1);
    app.footer("Exit status: 0 done, 1 failed, 2 wrong usage, 3 output written, with a warning "
               "about the input.");
    add_verbs(app, parsed);
    supply_default_values(arguments, auto_is_file);
    std::ranges::reverse(arguments);
    try {
        app.parse(arguments);
    } catch (const CLI::Success& request) {
        app.exit(request);
        return std::nullopt;
    } catch (const CLI::ParseError& problem) {
        throw usage_error(std::string{problem.what()} + " (see --help)");
    }
    if (app.get_subcommands().empty()) {
        throw usage_error(
            "a command is needed: list, encode, decode, shrink, dither, segment, compare or "
            "info (see --help)");
    }
    parsed.adjust.for_scan =
        parsed.action == verb::segment
            ? !parsed.layer && !parsed.vote.given()
            : parsed.pipelines == std::vector<std::string>{"scan"} && !parsed.read.exact;
    return parsed;
}

/// The word after `--threshold` is a file name if IN or OUT would be missing without it. `compare`
/// takes any number of files, so there it is one if that file exists.
bool needs_file_named_auto(const settings& parsed) {
    std::error_code ignored;
    return parsed.action == verb::compare ? std::filesystem::exists("auto", ignored)
                                          : parsed.inputs.size() == 1;
}

} // namespace

std::optional<settings> parse_arguments(std::vector<std::string> arguments) {
    std::optional<settings> parsed = parse(arguments, true);
    if (parsed && parsed->adjust.threshold && !needs_file_named_auto(*parsed)) {
        return parse(std::move(arguments), false);
    }
    return parsed;
}

} // namespace pelpipe::cli
