#pragma once

#include <pelpipe/core/detail/next_window.hpp>
#include <pelpipe/core/multichannel_view.hpp>
#include <pelpipe/quantizers/detail/depth_quantizer.hpp>
#include <pelpipe/stages/detail/channels/level_symbols.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

/// What a loop of `channel_dpcm` is run for. A pass loads each row with samples or levels, says
/// which level a `guided_pel` has, and stores the row of levels or, if it decodes, of samples.
namespace pelpipe::detail {

template <class Pass>
concept channel_pass =
    requires(Pass& pass, unsigned c, std::size_t y, std::span<std::uint16_t> row) {
        { Pass::decodes } -> std::convertible_to<bool>;
        pass.start_channel(c, unsigned{});
        pass.load(c, y, row);
        { pass.store(c, y, row) } -> std::same_as<status>;
    };

/// What the encoder's passes share. By itself it only quantizes.
struct reading_pass {
    static constexpr bool decodes = false;

    multichannel_view picture;

    static void start_channel(unsigned /*c*/, unsigned /*levels*/) noexcept {}
    void load(unsigned c, std::size_t y, std::span<std::uint16_t> samples) const noexcept {
        picture.select_channels({c}).read_row(y, samples);
    }
    static unsigned level(const auto& pel, int sample) { return pel.level_of(sample); }
    static status store(unsigned /*c*/, std::size_t /*y*/,
                        std::span<const std::uint16_t> /*levels*/) noexcept {
        return {};
    }
};

/// Counts each channel's errors, at the size that a quantizer of bytes will see them.
struct counting_pass : reading_pass {
    std::vector<error_histogram> errors;

    unsigned level(const auto& pel, int sample) {
        const int shift = bits_beyond_byte(pel.window.maxval());
        ++errors[pel.window.channel()][byte_sized_error(sample - pel.clipped, shift)];
        return pel.level_of(sample);
    }
};

/// Keeps the levels, for a coder that takes whole planes.
struct quantizing_pass : reading_pass {
    std::span<level_symbols> channels;

    [[nodiscard]] status store(unsigned c, std::size_t y,
                               std::span<const std::uint16_t> levels) const {
        channels[c].put_row(y, levels);
        return {};
    }
};

/// The reverse.
struct restoring_pass {
    static constexpr bool decodes = true;

    mutable_multichannel_view picture;
    std::span<level_symbols> channels;

    static void start_channel(unsigned /*c*/, unsigned /*levels*/) noexcept {}
    void load(unsigned c, std::size_t y, std::span<std::uint16_t> levels) const noexcept {
        channels[c].get_row(y, levels);
    }
    static unsigned level(const auto& /*pel*/, int loaded) noexcept {
        return static_cast<unsigned>(loaded);
    }
    [[nodiscard]] status store(unsigned c, std::size_t y,
                               std::span<const std::uint16_t> samples) const noexcept {
        return picture.select_channels({c}).write_row(y, samples);
    }
};

/// Hands each level to a coder that works pel by pel.
template <std::destructible Encoder>
struct guided_encoding_pass : reading_pass {
    Encoder encoder;

    void start_channel(unsigned c, unsigned levels) { encoder.start_channel(c, levels); }
    void expect(next_window next)
        requires requires(Encoder& coder) { coder.expect(next); }
    {
        encoder.expect(next);
    }
    unsigned level(const auto& pel, int sample) {
        const unsigned chosen = pel.level_of(sample);
        encoder.put(pel, chosen);
        return chosen;
    }
};

/// The reverse.
template <std::destructible Decoder>
struct guided_decoding_pass {
    static constexpr bool decodes = true;

    mutable_multichannel_view picture;
    const bit_reader* in;
    Decoder decoder;
    bool sound = true;

    void start_channel(unsigned c, unsigned levels) { decoder.start_channel(c, levels); }
    void expect(next_window next)
        requires requires(Decoder& coder) { coder.expect(next); }
    {
        decoder.expect(next);
    }
    static void load(unsigned /*c*/, std::size_t /*y*/, std::span<std::uint16_t> /*row*/) noexcept {
    }
    unsigned level(const auto& pel, int /*loaded*/) {
        const unsigned sent = decoder.get(pel);
        sound = sound && sent < pel.quantizer->levels();
        return sound ? sent : 0;
    }
    status store(unsigned c, std::size_t y, std::span<const std::uint16_t> samples) {
        if (decoder.exhausted()) {
            return in->truncation(y);
        }
        return sound ? picture.select_channels({c}).write_row(y, samples)
                     : in->fault(errc::invalid_code, no_such_level, y);
    }
};

} // namespace pelpipe::detail
