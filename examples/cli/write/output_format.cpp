#include "output_format.hpp"
#include "page_groups.hpp"

#include "base/failure.hpp"
#include "base/layering.hpp"
#include "base/text.hpp"
#include "base/tiff_tags.hpp"

#include <catalogue.hpp>

#include <algorithm>
#include <array>

namespace pelpipe::cli {
namespace {

using tones = output_format::tones;
using depths = output_format::depths;

bool any_at_all(const any_pipeline& /*chain*/) { return true; }
bool ends_in_fax(const any_pipeline& chain) { return chain.format().has_value(); }
bool is_jbig2_pipeline(const any_pipeline& chain) {
    return chain.name() == "jbig2" || shares_symbols(&chain);
}
bool is_pdf_filter(const any_pipeline& chain) {
    return is_plain_fax(chain) || is_jbig2_pipeline(chain) || is_layered(&chain);
}

bool any_tag(const metadata::value_type& /*field*/, const any_pipeline* /*chain*/) { return true; }

bool fits_tiff(const metadata::value_type& field, const any_pipeline* chain) {
    const bool fax = chain != nullptr && ends_in_fax(*chain);
    // The description of a page that carries a pipeline is what restores the picture.
    const bool taken = field.first == tag::description && fax && !is_plain_fax(*chain);
    return is_writable_tag(field.first, field.second) && !taken &&
           (fax || !is_fax_codec_tag(field.first));
}

bool fits_png(const metadata::value_type& field, const any_pipeline* /*chain*/) {
    return field.first == tag::icc_profile && png_takes_profile(field.second);
}

bool fits_pdf(const metadata::value_type& field, const any_pipeline* chain) {
    return field.first == tag::icc_profile && (chain == nullptr || is_layered(chain));
}

constexpr std::array output_formats{
    output_format{.extension = ".pel",
                  .make_writer = make_pel_writer,
                  .reads_exactly = true,
                  .holds_tag = any_tag,
                  .holds = any_at_all,
                  .for_bilevel = "archive",
                  .for_gray = "lossless-gray",
                  .for_channels = "lossless"},
    output_format{.extension = ".pnm",
                  .make_writer = make_pnm_writer,
                  .is_picture = true,
                  .holds_resolution = false},
    output_format{.extension = ".pbm",
                  .make_writer = make_pnm_writer,
                  .is_picture = true,
                  .holds_tones = tones::bilevel,
                  .holds_resolution = false},
    output_format{.extension = ".pgm",
                  .make_writer = make_pnm_writer,
                  .is_picture = true,
                  .holds_tones = tones::gray,
                  .holds_resolution = false},
    output_format{.extension = ".ppm",
                  .make_writer = make_pnm_writer,
                  .is_picture = true,
                  .holds_tones = tones::rgb,
                  .holds_resolution = false,
                  .reads_exactly = true},
    output_format{.extension = ".pam",
                  .make_writer = make_pam_writer,
                  .is_picture = true,
                  .holds_resolution = false,
                  .reads_exactly = true},
    output_format{.extension = ".png",
                  .make_writer = make_png_writer,
                  .is_picture = true,
                  .many_pages = false,
                  .holds_depths = depths::usual,
                  .holds_tag = fits_png},
    output_format{.extension = ".tif",
                  .make_writer = make_tiff_writer,
                  .is_picture = true,
                  .holds_depths = depths::whole_bits,
                  .reads_exactly = true,
                  .holds_tag = fits_tiff,
                  .holds = ends_in_fax,
                  .holds_in_words = "pipelines that end in a stock fax coder",
                  .for_bilevel = "g4"},
    output_format{.extension = ".pdf",
                  .make_writer = make_pdf_writer,
                  .holds_depths = depths::usual,
                  .reads_exactly = true,
                  .holds_tag = fits_pdf,
                  .holds = is_pdf_filter,
                  .holds_in_words = "g4, g3-1d, g3-2d, jbig2, jbig2-symbols and mixed-raster",
                  .for_bilevel = "g4"},
    output_format{.extension = ".jb2",
                  .make_writer = make_jbig2_writer,
                  .holds_tones = tones::bilevel,
                  .holds = is_jbig2_pipeline,
                  .holds_in_words = "jbig2 and jbig2-symbols",
                  .for_bilevel = "jbig2"},
    output_format{.extension = ".raw",
                  .make_writer = make_bare_writer,
                  .many_pages = false,
                  .holds_resolution = false,
                  .holds = any_at_all,
                  .for_bilevel = "g4",
                  .for_gray = "lossless-gray",
                  .for_channels = "lossless"},
};

/// In lower case, with its dot.
std::string wanted_extension(const write_settings& wanted) {
    const std::string& name = wanted.format.empty() ? wanted.path : wanted.format;
    const std::size_t dot = name.find_last_of("./");
    std::string extension = dot != std::string::npos && name[dot] == '.' ? name.substr(dot) : "";
    if (extension.empty() && !wanted.format.empty()) {
        extension = "." + name;
    }
    extension = in_lower_case(extension);
    return extension == ".tiff" ? ".tif" : extension;
}

std::string_view fax_pipeline_for(int k) {
    if (k < 0) {
        return "g4";
    }
    return k == 0 ? "g3-1d" : "g3-2d";
}

void check_stream_flags(const output_format& format, const any_pipeline* chain,
                        stream_flags flags) {
    if (format.extension == ".raw") {
        flags.columns = flags.rows = std::nullopt;
    }
    if (flags.columns || flags.rows) {
        throw usage_error("--columns and --rows describe a bare stream, which is a .raw file");
    }
    if (!flags.given()) {
        return;
    }
    if (chain == nullptr || !is_plain_fax(*chain) || format.extension == ".pel" ||
        !format.holds(*chain)) {
        throw usage_error("the fax flags are for g4, g3-1d and g3-2d in a .raw, .tif or .pdf file");
    }
    if (flags.k && fax_pipeline_for(*flags.k) != chain->name()) {
        throw usage_error("--k " + std::to_string(*flags.k) + " means " +
                          std::string{fax_pipeline_for(*flags.k)} + ", not " +
                          std::string{chain->name()});
    }
    if (flags.lsb_first && format.extension == ".pdf") {
        throw usage_error("PDF has no --lsb-first");
    }
}

void check_quality(const any_pipeline* chain, const settings& wanted) {
    if (!wanted.write.quality || wanted.layer) {
        return;
    }
    if (!is_layered(chain)) {
        throw usage_error("--quality is only for -p mixed-raster");
    }
    if (wanted.adjust.threshold || wanted.adjust.dither) {
        throw usage_error("--quality means nothing for pages that a flag makes two-level");
    }
}

} // namespace

const output_format& choose_format(const write_settings& wanted, bool encoding) {
    const std::string extension = wanted_extension(wanted);
    const bool nameless = extension.empty() && output_file::is_stream(wanted.path);
    std::string known;
    for (const output_format& format : output_formats) {
        if (encoding ? format.holds != nullptr : format.is_picture) {
            if (nameless || format.extension == extension) {
                return format;
            }
            known.append(" ").append(format.extension);
        }
    }
    throw usage_error("cannot write " +
                      (extension.empty() ? "a file with no extension" : extension) +
                      ": OUT's extension, or --format, is one of" + known);
}

const any_pipeline* requested_pipeline(const output_format& format, const settings& wanted) {
    const stream_flags& flags = wanted.write.stream;
    const any_pipeline* chain = nullptr;
    if (!wanted.pipelines.empty()) {
        chain = &named_pipeline(wanted.pipelines.front());
    } else if (flags.k || flags.byte_align || flags.lsb_first || flags.no_eol ||
               flags.no_end_of_block) {
        // With no --k, PDF's default holds, as it does for decode. A fax stays G4, unless its rows
        // are to be aligned, which a TIFF cannot say of G4.
        const int usual_k = wanted.adjust.fax && !flags.byte_align ? -1 : 0;
        chain = &named_pipeline(fax_pipeline_for(flags.k.value_or(usual_k)));
    }
    check_stream_flags(format, chain, flags);
    check_quality(chain, wanted);
    if (chain != nullptr && !format.holds(*chain)) {
        throw usage_error("a " + std::string{format.extension} + " file holds only " +
                          std::string{format.holds_in_words} + "; write " +
                          std::string{chain->name()} + " as .pel");
    }
    return chain;
}

const any_pipeline* default_pipeline(const output_format& format, const page& picture) {
    const char* const for_tones = picture.multichannel() ? format.for_channels : format.for_gray;
    const std::string_view name = picture.bilevel() ? format.for_bilevel : for_tones;
    if (name.empty()) {
        return nullptr;
    }
    // A4 at 600 dpi. Beyond that, the smallest coding would take minutes.
    constexpr std::uint64_t most_archive_pels = 36'000'000;
    const bool too_slow = name == "archive" && picture.size().area() > most_archive_pels;
    // The command can be built with only some families.
    for (const std::string_view choice :
         std::array<std::string_view, 3>{too_slow ? "jbig2" : name, "jbig2", "g4"}) {
        const any_pipeline* const chain = find_pipeline(catalogue(), choice);
        if (chain != nullptr && chain->input() == picture.type() && format.holds(*chain)) {
            return chain;
        }
    }
    throw failure("this program is built without " + std::string{name} +
                  "; name a pipeline with -p");
}

std::vector<finding> drop_what_has_no_place(const output_format& format, page& picture,
                                            const any_pipeline* chain, bool minds_resolution) {
    std::vector<std::string> names;
    std::erase_if(picture.tags, [&](const metadata::value_type& field) {
        const bool held = format.holds_tag != nullptr && format.holds_tag(field, chain);
        if (!held) {
            names.push_back(tag_name(field.first));
        }
        return !held;
    });
    const std::string of_the_file = " of the " + std::string{format.extension} + " file";
    std::vector<finding> losses;
    if (!names.empty()) {
        losses.push_back({finding::loss, tags_left_out(names) + of_the_file});
    }
    if (minds_resolution && !format.holds_resolution && picture.resolution.known()) {
        losses.push_back({finding::loss, "the resolution is left out" + of_the_file});
    }
    return losses;
}

} // namespace pelpipe::cli
