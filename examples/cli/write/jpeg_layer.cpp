#include "jpeg_layer.hpp"
#include "jpeg_blocks.hpp"

#include "base/c_libraries.hpp"
#include "base/failure.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <vector>

// jpeglib.h needs FILE and size_t before it.
#include <jpeglib.h>

namespace pelpipe::cli {
namespace {

/// One of Y, Cb and Cr, quantized.
struct jpeg_component {
    std::size_t reduction = 1; ///< How many of the layer's pels lie along each of its own.
    step_block steps{};
    extent blocks;
    std::vector<level_block> levels;

    [[nodiscard]] bool is_zero() const {
        return std::ranges::all_of(levels,
                                   [](const level_block& one) { return one == level_block{}; });
    }
};

step_block step_table(const jpeg_steps& wanted, bool chroma, std::size_t reduction) {
    // From trials on colour scans.
    constexpr double chroma_step = 1.2; // Against that of brightness.
    constexpr double rise = 0.2;        // With each half cycle in the block.
    const double share = (chroma ? chroma_step : 1) / static_cast<double>(reduction);
    step_block steps{};
    for (std::size_t i = 0; i < steps.size(); ++i) {
        const std::size_t half_cycles = (i / block_side) + (i % block_side);
        const double most = wanted.largest_dc * std::pow(1 + rise, half_cycles);
        const double step = share * std::min(wanted.step, most);
        steps[i] = static_cast<std::uint8_t>(std::lround(std::clamp(step, 1.0, 255.0)));
    }
    return steps;
}

/// The samples of a component from the layer's pel (left, top) on. The layer's edges are repeated.
dct_block block_at(const multichannel_image& layer, std::size_t component, std::size_t reduction,
                   std::size_t left, std::size_t top) {
    // ITU-T T.871, clause 7.
    constexpr std::array<std::array<float, 3>, 3> weights{
        {{0.299F, 0.587F, 0.114F}, {-0.1687F, -0.3313F, 0.5F}, {0.5F, -0.4187F, -0.0813F}}};
    const auto [red, green, blue] = weights[component];
    const std::size_t channels = layer.format().channels;
    const std::size_t next = channels / 3; // Gray stands for all three.
    const float share = 1 / static_cast<float>(reduction * reduction);
    const std::size_t shift = reduction / 2;
    dct_block samples;
    samples.fill(component == 0 ? -128 : 0);
    for (std::size_t y = 0; y < block_side * reduction; ++y) {
        const std::size_t row = std::min(top + y, layer.height() - 1) * layer.width();
        for (std::size_t x = 0; x < block_side * reduction; ++x) {
            const std::uint8_t* const pel =
                &layer.samples8()[(row + std::min(left + x, layer.width() - 1)) * channels];
            samples[((y >> shift) * block_side) + (x >> shift)] +=
                share *
                ((red * static_cast<float>(pel[0])) + (green * static_cast<float>(pel[next])) +
                 (blue * static_cast<float>(pel[2 * next])));
        }
    }
    return samples;
}

jpeg_component quantized(const multichannel_image& layer, std::size_t component,
                         const jpeg_steps& wanted) {
    jpeg_component made;
    made.reduction = component != 0 && wanted.halves_chroma ? 2 : 1;
    made.steps = step_table(wanted, component != 0, made.reduction);
    const std::size_t side = block_side * made.reduction;
    made.blocks = {(layer.width() + side - 1) / side, (layer.height() + side - 1) / side};
    made.levels.reserve(made.blocks.width * made.blocks.height);
    for (std::size_t top = 0; top < layer.height(); top += side) {
        for (std::size_t left = 0; left < layer.width(); left += side) {
            const dct_block samples = block_at(layer, component, made.reduction, left, top);
            const std::int16_t last_dc =
                made.levels.empty() ? std::int16_t{0} : made.levels.back()[0];
            made.levels.push_back(thrifty_levels(forward_dct(samples), made.steps, last_dc));
        }
    }
    return made;
}

/// Has libjpeg give quantized components their headers and their Huffman codes.
class jpeg_encoder {
public:
    jpeg_encoder() {
        jpeg_.err = jpeg_std_error(&errors_);
        jpeg_.client_data = this;
        errors_.error_exit = [](j_common_ptr jpeg) {
            std::longjmp(static_cast<jpeg_encoder*>(jpeg->client_data)->landing_, 1);
        };
    }
    jpeg_encoder(const jpeg_encoder&) = delete;
    jpeg_encoder& operator=(const jpeg_encoder&) = delete;
    ~jpeg_encoder() {
        jpeg_destroy_compress(&jpeg_);
        std::free(bytes_);
    }

    std::vector<std::uint8_t> write(extent size, const std::vector<jpeg_component>& components) {
        const bool written = completes(landing_, [&] {
            jpeg_create_compress(&jpeg_);
            jpeg_mem_dest(&jpeg_, &bytes_, &byte_count_);
            describe(size, components);
            hand_over(components);
            jpeg_finish_compress(&jpeg_);
        });
        if (!written) {
            std::array<char, JMSG_LENGTH_MAX> text{};
            errors_.format_message(common(), text.data());
            bytes_ =
                nullptr; // libjpeg may have freed it for a larger one, and tells only at the end.
            throw failure(std::string{"a layer cannot be coded as JPEG: "} + text.data());
        }
        return {bytes_, bytes_ + byte_count_};
    }

private:
    j_common_ptr common() { return reinterpret_cast<j_common_ptr>(&jpeg_); }

    void describe(extent size, const std::vector<jpeg_component>& components) {
        jpeg_.image_width = static_cast<JDIMENSION>(size.width);
        jpeg_.image_height = static_cast<JDIMENSION>(size.height);
        jpeg_.input_components = static_cast<int>(components.size());
        jpeg_.in_color_space = components.size() == 1 ? JCS_GRAYSCALE : JCS_YCbCr;
        jpeg_set_defaults(&jpeg_);
        jpeg_.write_JFIF_header = FALSE;
        jpeg_.comp_info[0].h_samp_factor = jpeg_.comp_info[0].v_samp_factor =
            static_cast<int>(components.back().reduction);
        // Each component has a scan of its DC and one of all the rest. Only a progressive scan
        // passes over a run of empty blocks with one code.
        for (std::size_t c = 0; c < components.size(); ++c) {
            std::ranges::copy(components[c].steps,
                              jpeg_.quant_tbl_ptrs[jpeg_.comp_info[c].quant_tbl_no]->quantval);
            scans_[c] = {1, {static_cast<int>(c)}, 0, 0, 0, 0};
            scans_[components.size() + c] = {1, {static_cast<int>(c)}, 1, DCTSIZE2 - 1, 0, 0};
        }
        jpeg_.scan_info = scans_.data();
        jpeg_.num_scans = 2 * jpeg_.num_components;
    }

    void hand_over(const std::vector<jpeg_component>& components) {
        for (std::size_t c = 0; c < components.size(); ++c) {
            // libjpeg asks for whole pairs of rows of blocks.
            const extent blocks = components[c].blocks;
            arrays_[c] = jpeg_.mem->request_virt_barray(
                common(), JPOOL_IMAGE, TRUE, static_cast<JDIMENSION>(blocks.width),
                static_cast<JDIMENSION>(blocks.height + (blocks.height % 2)), 2);
        }
        jpeg_write_coefficients(&jpeg_, arrays_.data());
        for (std::size_t c = 0; c < components.size(); ++c) {
            auto block = components[c].levels.begin();
            for (JDIMENSION y = 0; y < components[c].blocks.height; ++y) {
                JBLOCKROW row = *jpeg_.mem->access_virt_barray(common(), arrays_[c], y, 1, TRUE);
                for (std::size_t x = 0; x < components[c].blocks.width; ++x) {
                    std::ranges::copy(*block++, row[x]);
                }
            }
        }
    }

    jpeg_compress_struct jpeg_{};
    jpeg_error_mgr errors_{};
    std::jmp_buf landing_{};
    std::array<jpeg_scan_info, 6> scans_{};
    std::array<jvirt_barray_ptr, 3> arrays_{};
    unsigned char* bytes_ = nullptr;
    unsigned long byte_count_ = 0;
};

} // namespace

jpeg_data jpeg_of_layer(const multichannel_image& layer, const jpeg_steps& steps,
                        bool may_be_gray) {
    if (std::max(layer.width(), layer.height()) > JPEG_MAX_DIMENSION) {
        throw failure("a layer of the page has more than " + std::to_string(JPEG_MAX_DIMENSION) +
                      " pels along a side, which JPEG cannot hold; write it as .pel");
    }
    std::vector<jpeg_component> components;
    for (std::size_t c = 0; c < layer.format().channels; ++c) {
        components.push_back(quantized(layer, c, steps));
    }
    if (may_be_gray && std::all_of(components.begin() + 1, components.end(),
                                   [](const jpeg_component& chroma) { return chroma.is_zero(); })) {
        components.resize(1);
    }
    jpeg_data coded;
    coded.width = layer.width();
    coded.height = layer.height();
    coded.components = static_cast<unsigned>(components.size());
    coded.bytes = jpeg_encoder{}.write(layer.size(), components);
    return coded;
}

} // namespace pelpipe::cli
