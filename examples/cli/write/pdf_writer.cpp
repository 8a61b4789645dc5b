#include "page_groups.hpp"
#include "pdf_layering.hpp"
#include "writer.hpp"

#include "base/layering.hpp"
#include "pdf/pdf_file.hpp"

#include <pelpipe/io/jbig2_group.hpp>

#include <deque>
#include <optional>
#include <utility>

namespace pelpipe::cli {
namespace {

void take_samples(pdf_picture& coded, const page& picture) {
    const multichannel_view pels = picture.channels();
    coded.bits = pels.format().depth();
    coded.components = colours_in(pels.format());
    coded.as_in_png = true;
    coded.data = png_coded_samples(coded.components == 1 ? pels.select_channels({0})
                                                         : pels.select_channels({0, 1, 2}));
    if (has_alpha(pels.format())) {
        coded.alpha = png_coded_samples(pels.select_channels({coded.components}));
    }
    coded.scaled_from = picture.scaled_from;
    if (const auto profile = picture.tags.find(tag::icc_profile); profile != picture.tags.end()) {
        coded.profile = profile->second;
    }
}

class pdf_page_writer : public page_writer {
public:
    explicit pdf_page_writer(const write_context& to) : to_(to) {}

    ordered_step prepare(page picture, const any_pipeline* chain) override {
        pdf_picture coded;
        coded.width = picture.size().width;
        coded.height = picture.size().height;
        // With no resolution, a pel stays a point wide.
        if (const resolution& density = picture.resolution; density.known()) {
            coded.x_dpi = density.per_inch ? density.x : coded.x_dpi;
            coded.y_dpi = density.per_inch ? density.y : coded.x_dpi * density.y / density.x;
        }
        if (shares_symbols(chain)) {
            return gather({std::move(coded), std::nullopt}, std::move(picture));
        }
        if (is_layered(chain)) {
            const resolution density = picture.resolution;
            auto [mask, colours] =
                layered_for_pdf(std::move(picture), to_.wanted.quality.value_or(usual_quality));
            coded.width = mask.width();
            coded.height = mask.height();
            return gather({std::move(coded), std::move(colours)}, page{std::move(mask), density});
        }
        if (picture.jpeg) {
            take_jpeg(coded, *std::move(picture.jpeg));
        } else if (chain == nullptr) {
            take_samples(coded, picture);
        } else if (chain->format()) {
            const fax_format format =
                with_flags(*chain->format(), to_.wanted.stream, picture.resolution);
            coded.filter = pdf_filter::ccitt;
            coded.ccitt = {.k = format.k,
                           .columns = coded.width,
                           .end_of_line = format.end_of_line,
                           .encoded_byte_align = format.alignment == fax_alignment::byte,
                           .end_of_block = format.end_of_block};
            coded.data = fax_bytes(std::get<bilevel_image>(picture.image), format);
        } else {
            coded.filter = pdf_filter::jbig2;
            coded.data = embedded_jbig2_bytes(picture, *chain);
        }
        return [this, coded = std::move(coded)] {
            gathering_.flush();
            pdf_.add_page(coded);
        };
    }

    void finish() override {
        gathering_.flush();
        pdf_.write(to_.file.stream(), to_.wanted.path);
    }

private:
    /// A page whose two-level picture lacks its data until its group is coded.
    struct waiting_page {
        pdf_picture coded;
        std::optional<pdf_colour_layers> colours; ///< If that picture is a mask.
    };

    ordered_step gather(waiting_page waiting, page pels) {
        return [this, waiting = std::move(waiting), pels = std::move(pels)]() mutable {
            waiting_.push_back(std::move(waiting));
            gathering_.add(std::move(pels));
        };
    }

    void add_group(jbig2_group group) {
        const auto globals =
            std::make_shared<const std::vector<std::uint8_t>>(std::move(group.globals));
        for (std::vector<std::uint8_t>& stream : group.pages) {
            auto& [coded, colours] = waiting_.front();
            coded.filter = pdf_filter::jbig2;
            coded.data = std::move(stream);
            coded.jbig2_globals = globals->empty() ? nullptr : globals;
            if (colours) {
                pdf_.add_page(coded, *colours);
            } else {
                pdf_.add_page(coded);
            }
            waiting_.pop_front();
        }
    }

    write_context to_;
    file_handle spool_ = spool_file();
    pdf_output pdf_{spool_.get()};
    std::deque<waiting_page> waiting_;
    page_groups gathering_{to_.pool, [this](jbig2_group coded) { add_group(std::move(coded)); }};
};

} // namespace

std::unique_ptr<page_writer> make_pdf_writer(const write_context& to) {
    return std::make_unique<pdf_page_writer>(to);
}

} // namespace pelpipe::cli
