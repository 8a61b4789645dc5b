#pragma once

#include <pelpipe/bits/detail/fingerprint.hpp>
#include <pelpipe/coders/symbol_context.hpp>
#include <pelpipe/core/extent.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace pelpipe::detail {

/// Takes a copy of a context policy over a plane. It keeps the last rows with margins of zeros, so
/// that the policy never tests for the border.
template <symbol_context Context>
class context_scan {
public:
    context_scan(Context fresh, std::size_t width, unsigned alphabet)
        : context_(std::move(fresh)), width_(width), alphabet_(alphabet),
          rows_((width + (2 * reach)) * (reach + 1)) {}

    /// For each pel of row `y`, which is the next, calls `code(x, context)` to get its symbol. A
    /// context beyond the limit is given as 0.
    template <std::invocable<std::size_t, unsigned> Code>
    void row(std::size_t y, Code code) {
        const auto stride = static_cast<std::ptrdiff_t>(width_ + (2 * reach));
        std::uint8_t* const symbols = rows_.data() + (rows_.size() - reach - width_);
        for (std::size_t x = 0; x < width_; ++x) {
            const symbol_window window{symbols + x, stride, x, y, alphabet_, reach};
            auto context = static_cast<unsigned>(std::as_const(context_)(window));
            if (context >= max_symbol_contexts) [[unlikely]] {
                within_limit_ = false;
                context = 0;
            }
            const unsigned symbol = code(x, context);
            symbols[x] = static_cast<std::uint8_t>(symbol);
            if constexpr (adaptive_context<Context>) {
                context_.update(window, symbol);
            }
        }
        std::copy(rows_.begin() + stride, rows_.end(), rows_.begin());
    }

    [[nodiscard]] bool within_limit() const noexcept { return within_limit_; }

private:
    static constexpr std::size_t reach = Context::reach;

    Context context_;
    std::size_t width_;
    unsigned alphabet_;
    bool within_limit_ = true;
    std::vector<std::uint8_t> rows_; ///< `reach` rows above, then the present one.
};

/// Scans a small plane of noise, whose rows go from quiet to the whole alphabet.
struct context_probe {
    static constexpr const char* mismatch = "the stream was coded with another context policy";

    extent size;
    unsigned alphabet;

    template <symbol_context Context>
    fingerprint operator()(const Context& context) const {
        constexpr std::size_t side = 32;
        context_scan<Context> scan{context, std::min(size.width, side), alphabet};
        fingerprint print;
        probe_noise noise;
        for (std::size_t y = 0; y < std::min(size.height, side); ++y) {
            const unsigned spread = std::min(alphabet, 2U << (y / (side / 8)));
            scan.row(y, [&](std::size_t /*x*/, unsigned number) {
                print.add(number);
                return noise.below(spread);
            });
        }
        return print;
    }
};

} // namespace pelpipe::detail
