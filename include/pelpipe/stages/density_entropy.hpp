#pragma once

#include <pelpipe/bits/detail/compress_bits.hpp>
#include <pelpipe/coders/detail/runs/class_coder.hpp>
#include <pelpipe/core/entropy.hpp>
#include <pelpipe/stages/stage.hpp>

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace pelpipe {

namespace detail {

/// Counts the ones among some bits.
class density_meter {
public:
    void add(bilevel_view bits) noexcept {
        for (std::size_t y = 0; y < bits.height(); ++y) {
            for (std::size_t x = 0; x < bits.width(); x += word_bits) {
                ones_ += count_ones(load_word(bits.row(y), x / 8) & leading_mask(bits.width() - x));
            }
        }
        bits_ += bits.size().area();
    }
    void add(const classed_line& line) noexcept {
        for (std::size_t i = 0; i < line.words(); ++i) {
            ones_ += line.errors()[i] == 0 ? 0 : count_ones(line.errors()[i]);
        }
        bits_ += line.width();
    }

    /// Reports their entropy, in place of whatever `write` reports.
    template <std::invocable Write>
    void report_over(bit_writer& out, Write write) const {
        out.add_entropy(entropy_bits(std::array{ones_, bits_ - ones_}));
        double* const total = out.meter_into(nullptr);
        write();
        out.meter_into(total);
    }

private:
    std::uint64_t ones_ = 0;
    std::uint64_t bits_ = 0;
};

template <coder_of<bit_plane> Next>
void encode_with_density(bilevel_view bits, bit_writer& out, const Next& next) {
    density_meter meter;
    if (out.metering()) {
        meter.add(bits);
    }
    meter.report_over(out, [&] { next.encode(bits, out); });
}

/// `density_entropy` and a coder of classes as one, which a `predict` stage still sees as such.
template <class_coder Next>
struct density_of_classes : Next {
    struct metered_writer {
        decltype(std::declval<const Next&>().class_writer(1)) writer;
        density_meter meter;

        void put_line(const classed_line& line) {
            meter.add(line);
            writer.put_line(line);
        }
        void finish(bit_writer& out) {
            meter.report_over(out, [&] { writer.finish(out); });
        }
    };

    void encode(bilevel_view bits, bit_writer& out) const {
        encode_with_density<Next>(bits, out, *this);
    }
    [[nodiscard]] metered_writer class_writer(unsigned classes) const {
        return {Next::class_writer(classes), {}};
    }
};

} // namespace detail

/// Changes nothing, but has `measure` report the entropy of independent bits with this plane's
/// density of ones, in place of the measure of the coder after it.
struct density_entropy {
    using input = bit_plane;
    using output = bit_plane;

    template <coder_of<bit_plane> Next>
    static void encode(bilevel_view bits, bit_writer& out, const Next& next) {
        detail::encode_with_density(bits, out, next);
    }

    template <coder_of<bit_plane> Next>
    static status decode(bit_reader& in, mutable_bilevel_view bits, const Next& next) {
        return next.decode(in, bits);
    }

    template <detail::class_coder Next>
    static detail::density_of_classes<Next> joined_to(const Next& next) {
        return {next};
    }
};

} // namespace pelpipe
