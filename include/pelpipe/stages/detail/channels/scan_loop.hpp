#pragma once

#include <pelpipe/bits/detail/fingerprint.hpp>
#include <pelpipe/core/extent.hpp>
#include <pelpipe/core/multichannel_format.hpp>
#include <pelpipe/core/plane.hpp>
#include <pelpipe/stages/detail/channels/guided_pel.hpp>
#include <pelpipe/stages/detail/channels/passes.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

namespace pelpipe::detail {

/// The prediction loop that serves every policy: one channel after another, each pel by pel in the
/// order of the scan.
///
/// Windows look at copies of each channel's rows within `Reach` of the one being coded. Those have
/// margins, as `picture_loop` draws them, and below the picture its last row is repeated. While the
/// first row is coded, all that lies above or left of the picture, in any channel, reads as the
/// sample to the left of the pel, or for the first pel as mid-gray.
template <int Reach>
class scan_loop {
public:
    scan_loop(extent size, multichannel_format format)
        : size_(size), maxval_(static_cast<int>(format.maxval)), stride_(size.width + (2 * reach)),
          channel_stride_(saturated_product(stride_, (2 * reach) + 1)),
          near_rows_(saturated_product<std::size_t>(channel_stride_, format.channels)),
          values_(size.width) {}

    /// `policies` has an element for each channel. It stops at the first row that `pass` refuses.
    /// The rebuilt samples are added to `print`, if there is one.
    template <class Policies, channel_pass Pass>
    status run(const std::vector<Policies>& policies, Pass& pass, fingerprint* print = nullptr) {
        for (unsigned c = 0; c < policies.size(); ++c) {
            Policies fresh = policies[c];
            pass.start_channel(c, fresh.quantizer.levels());
            const bool kept = c + 1 < policies.size();
            if (kept) {
                earlier_.emplace_back(size_);
            }
            for (std::size_t y = 0; y < size_.height; ++y) {
                move_to_row(c, y);
                pass.load(c, y, values_);
                run_row(fresh, pass, c, y);
                if (const status stored = pass.store(c, y, values_); !stored) {
                    return stored;
                }
                const std::uint16_t* const rebuilt = padded_row(c).data() + reach;
                if (kept) {
                    std::copy_n(rebuilt, size_.width, earlier_[c].row(y).data());
                }
                for (std::size_t x = 0; print != nullptr && x < size_.width; ++x) {
                    print->add(rebuilt[x]);
                }
            }
        }
        return {};
    }

    /// A channel's row with its margins: the one coded last, or that which lies `down` from it.
    [[nodiscard]] std::span<std::uint16_t> padded_row(unsigned c, int down = 0) noexcept {
        const int place = Reach + down;
        return {&near_rows_[(c * channel_stride_) + (static_cast<std::size_t>(place) * stride_)],
                stride_};
    }

private:
    static constexpr std::size_t reach = Reach;

    /// Moves the copies up by a row, and fetches those of the earlier channels that come into
    /// reach.
    void move_to_row(unsigned c, std::size_t y) noexcept {
        for (unsigned seen = 0; y != 0 && seen <= c; ++seen) {
            std::uint16_t* const top = padded_row(seen, -Reach).data();
            std::memmove(top, top + stride_, (channel_stride_ - stride_) * sizeof *top);
        }
        for (unsigned seen = 0; seen < c; ++seen) {
            const plane<std::uint16_t>& whole = earlier_[seen];
            for (int down = y == 0 ? 0 : Reach; down <= Reach; ++down) {
                const std::size_t from =
                    std::min(y + static_cast<std::size_t>(down), size_.height - 1);
                std::uint16_t* next = padded_row(seen, down).data();
                next = std::fill_n(next, reach, whole(0, from == 0 ? 0 : from - 1));
                next = std::copy_n(whole.row(from).data(), size_.width, next);
                std::fill_n(next, reach, whole.row(from).back());
            }
        }
    }

    template <class Policies, channel_pass Pass>
    void run_row(Policies& policies, Pass& pass, unsigned c, std::size_t y) {
        using predictor_type = typename Policies::predictor_type;
        const auto stride = static_cast<std::ptrdiff_t>(stride_);
        std::uint16_t* const pels = padded_row(c).data() + reach;
        if (y != 0) {
            std::fill_n(pels - reach, reach, pels[-stride]);
        }
        sample_window window{.stride = stride, .y = y, .bounds = {.reach = Reach}};
        window.channels = {.step = 1,
                           .stride = static_cast<std::ptrdiff_t>(channel_stride_),
                           .maxval = maxval_,
                           .channel = c,
                           .earlier_rows = adaptive_predictor<predictor_type> ? Reach + 1 : 1};
        for (std::size_t x = 0; x < size_.width; ++x) {
            for (unsigned seen = 0; y == 0 && seen <= c; ++seen) {
                surround(seen, x);
            }
            window.x = x;
            window.channels.here = pels + x;
            const auto pel = guess_pel(policies, window);
            const unsigned level = pass.level(pel, values_[x]);
            const std::uint16_t rebuilt = pels[x] =
                static_cast<std::uint16_t>(pel.sample_of(level));
            values_[x] = Pass::decodes ? rebuilt : static_cast<std::uint16_t>(level);
            if constexpr (requires(next_window next) { pass.expect(next); }) {
                // In the first row, the next pel's margins are not there yet.
                if (y != 0 && x + 1 < size_.width) {
                    next_window next{window};
                    ++next.window.x;
                    ++next.window.channels.here;
                    pass.expect(next);
                }
            }
            update_predictor(policies.predictor, window, rebuilt);
            policies.quantizer.update(level);
        }
        std::fill_n(pels + size_.width, reach, pels[size_.width - 1]);
        for (unsigned seen = 0; y == 0 && seen <= c; ++seen) {
            const std::span<std::uint16_t> first = padded_row(seen);
            std::fill_n(first.data(), reach, first[reach]);
            for (int down = -Reach; down < 0; ++down) {
                std::copy_n(first.data(), stride_, padded_row(seen, down).data());
            }
        }
    }

    /// For pel `x` of the first row, puts the sample to its left in the margins within reach.
    void surround(unsigned c, std::size_t x) noexcept {
        std::uint16_t* const pels = padded_row(c).data() + reach;
        const std::uint16_t left =
            x == 0 ? static_cast<std::uint16_t>((maxval_ + 1) / 2) : pels[x - 1];
        std::fill_n(pels - reach, reach, left);
        for (std::size_t up = 1; up <= reach; ++up) {
            std::fill_n(pels + x - reach - (up * stride_), (2 * reach) + 1, left);
        }
    }

    extent size_;
    int maxval_;
    std::size_t stride_;
    std::size_t channel_stride_;
    std::vector<std::uint16_t> near_rows_;
    std::vector<plane<std::uint16_t>> earlier_; ///< All the channels but the last, as rebuilt.
    std::vector<std::uint16_t> values_; ///< One row: what the pass loads, and then what it stores.
};

} // namespace pelpipe::detail
