#include "pdf_samples.hpp"

#include "base/scaled_samples.hpp"
#include "base/text.hpp"

#include <pelpipe/bits/copy_bits.hpp>

#include <cmath>

namespace pelpipe::cli {
namespace {

/// The bytes of row `y`, or as many as the data has.
byte_span stored_row(const pdf_image& image, std::size_t y) {
    const auto bytes = static_cast<std::size_t>(image.row_bytes());
    const byte_span rest = byte_span{image.data}.subspan(std::min(y * bytes, image.data.size()));
    return rest.first(std::min(bytes, rest.size()));
}

std::uint16_t sample_at(byte_span row, std::size_t index, unsigned bits) {
    if (bits == 16) {
        return static_cast<std::uint16_t>((row[2 * index] << 8) | row[(2 * index) + 1]);
    }
    const std::size_t bit = index * bits;
    return static_cast<std::uint16_t>((row[bit / 8] >> (8 - bits - (bit % 8))) & ((1 << bits) - 1));
}

std::size_t pels_in(byte_span row, const pdf_image& image) {
    return std::min(image.width, 8 * row.size() / (std::size_t{image.bits} * image.components));
}

page page_of_bits(const pdf_image& image) {
    bilevel_image bits{stated_size(image)};
    for (std::size_t y = 0; y < image.height; ++y) {
        const byte_span row = stored_row(image, y);
        const std::size_t count = pels_in(row, image);
        if (image.palette[0] == image.palette[1]) {
            fill_bits(bits.row(y), 0, count, image.palette[0] == pdf_black);
        } else if (count != 0) {
            copy_bits(row, 0, count, bits.row(y), 0);
            if (image.palette[0] == pdf_black) {
                invert_row(bits.row(y), count);
            }
        }
    }
    return page{std::move(bits)};
}

page page_of_indices(const pdf_image& image, const read_settings& wanted) {
    const auto indices_of = [&](std::size_t y, std::vector<std::uint16_t>& indices) {
        const byte_span row = stored_row(image, y);
        indices.resize(pels_in(row, image));
        for (std::size_t x = 0; x < indices.size(); ++x) {
            indices[x] = image.bits == 8 ? row[x] : sample_at(row, x, image.bits);
        }
    };
    return painted(stated_size(image), image.palette, wanted, indices_of);
}

/// For each component, the level from 0 to `full` of each sample value.
std::vector<std::vector<std::uint16_t>> decoded_levels(const pdf_image& image, unsigned full) {
    const unsigned greatest = (1U << image.bits) - 1;
    std::vector<std::vector<std::uint16_t>> levels;
    for (std::size_t i = 0; i < image.decode.size(); i += 2) {
        std::vector<std::uint16_t>& of_component = levels.emplace_back();
        for (unsigned sample = 0; sample <= greatest; ++sample) {
            const double level = std::lerp(image.decode[i], image.decode[i + 1],
                                           static_cast<double>(sample) / greatest);
            of_component.push_back(
                static_cast<std::uint16_t>(std::lround(full * std::clamp(level, 0.0, 1.0))));
        }
    }
    return levels;
}

page page_of_components(const pdf_image& image, const read_settings& wanted) {
    const std::uint16_t full = image.bits == 16 ? 65535 : 255;
    const auto levels = decoded_levels(image, full);
    const unsigned channels = std::min(image.components, 3U);
    page_builder builder{stated_size(image), {channels, full}, wanted};
    std::vector<std::uint16_t> samples(image.width * channels);
    for (std::size_t y = 0; y < image.height; ++y) {
        const byte_span row = stored_row(image, y);
        const std::size_t count = pels_in(row, image);
        for (std::size_t x = 0; x < count; ++x) {
            const auto level = [&](unsigned component) -> std::uint32_t {
                return levels[component]
                             [sample_at(row, (x * image.components) + component, image.bits)];
            };
            for (unsigned c = 0; c < channels; ++c) {
                samples[(x * channels) + c] = static_cast<std::uint16_t>(
                    image.components == 4
                        ? (((full - level(c)) * (full - level(3))) + (full / 2)) / full
                        : level(c));
            }
        }
        builder.put(0, y, std::span{samples}.first(count * channels));
    }
    return std::move(builder).finish();
}

} // namespace

page decode_pdf_samples(const pdf_image& image, const read_settings& wanted) {
    const auto with_tones = image.palette.empty() ? page_of_components : page_of_indices;
    page decoded = image.bilevel() ? page_of_bits(image) : with_tones(image, wanted);
    // Samples of 2 or 4 bits have been scaled up to 8.
    if (wanted.exact && (image.bits == 2 || image.bits == 4) &&
        decoded.format().channels == image.components) {
        restore_maxval(decoded, (1U << image.bits) - 1);
    }
    if (const std::uint64_t rows = image.data.size() / image.row_bytes(); rows < image.height) {
        decoded.report(finding::damage, "the picture's data is cut short: " +
                                            counted(image.height - rows, "missing row") +
                                            " left white");
    } else if (rows > image.height && image.data.size() - (image.height * image.row_bytes()) > 2) {
        decoded.report(finding::loss, surplus_data); // Two bytes may be the end of a line.
    }
    return decoded;
}

} // namespace pelpipe::cli
