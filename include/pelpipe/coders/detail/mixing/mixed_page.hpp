#pragma once

#include <pelpipe/bits/detail/dispatch.hpp>
#include <pelpipe/coders/detail/mixing/flat_areas.hpp>
#include <pelpipe/coders/detail/mixing/page_model.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <tuple>
#include <vector>

namespace pelpipe::detail {

/// Codes a page a row at a time, in either direction.
template <page_model... Models>
class mixed_page {
public:
    /// When decoding, the caller stores each row in `page` before going on to the next.
    mixed_page(range_channel channel, bilevel_view page)
        : channel_(channel), page_(page), rows_(page.width()), flats_(page.width()),
          index_bits_(std::min(index_bits_for(page.size().area()), 16U)),
          first_odds_(std::size_t{1} << index_bits_), mixer_(page.size().area()) {}

    /// A complaint, or null.
    const char* describe() {
        const char* complaint = nullptr;
        each_model([&](auto& model) {
            complaint = complaint != nullptr ? complaint : model.describe(channel_, page_);
        });
        return complaint;
    }

    void code_row(std::size_t y, kernels set) {
        if (channel_.encoding()) {
            rows_.next_row(page_.row(y));
        } else {
            rows_.next_row();
        }
        flats_.begin_row(rows_);
        each_model([&](auto& model) { model.begin_row(page_, y, flats_.not_white()); });
        dispatch_to_avx2(set, [this](portable_tag /*set*/) { code_pels(); });
    }

    void store(std::span<std::uint8_t> row) const noexcept { rows_.store(row); }

private:
    static constexpr std::size_t above =
        std::max({std::size_t{flat_areas::reach}, Models::above...});
    static constexpr std::size_t count = (Models::count + ...);

    template <class Use>
        requires(std::invocable<Use&, Models&> && ...)
    void each_model(Use use) {
        std::apply([&](Models&... model) { (use(model), ...); }, models_);
    }

    void code_pels() {
        word* const row = rows_.row();
        for (pel_window<above> pels{rows_}; pels.x() < page_.width();) {
            const std::size_t x = pels.x();
            const word ahead = row[x / word_bits] << (x % word_bits);
            const word left = pels.template state<row_before<flat_areas::reach>>();
            if (const std::size_t length = flats_.length_at(x, left); length != 0) {
                const std::size_t same = flats_.code(channel_, ahead, length, left != 0);
                const std::size_t end = std::min(same + 1, length);
                const word black = leading_mask(same) ^ (left != 0 ? 0 : leading_mask(end));
                row[x / word_bits] |= black >> (x % word_bits);
                pels.seek(x + end);
            } else {
                const bool black = code_pel(pels, (ahead >> 63) != 0);
                rows_.set(x, black);
                pels.advance(black);
            }
        }
    }

    /// A pel that its nearest neighbours all but settle is not worth the time that mixing takes.
    bool code_pel(const pel_window<above>& pels, bool black) {
        constexpr std::uint32_t settled = 256;
        std::size_t situation = 0;
        each_model([&](auto& model) { situation = std::max(situation, model.situation(pels)); });
        const word hash = scattered((context_of<nearest_pels<14>>(pels) << 6) | situation);
        counted_odds<4000>& odds =
            first_odds_[static_cast<std::size_t>(hash >> (64 - index_bits_))];
        const std::uint32_t chance = odds.chance();
        black = std::min(chance, certain - chance) < settled ? channel_.code(chance, black)
                                                             : mix(pels, situation, black);
        odds.learn(black);
        return black;
    }

    bool mix(const pel_window<above>& pels, std::size_t situation, bool black) {
        std::array<word, count> contexts;
        word* next = contexts.data();
        each_model([&]<class Model>(Model& model) {
            model.contexts(pels, std::span<word, Model::count>{next, Model::count});
            next += Model::count;
        });
        const auto nearest = static_cast<std::size_t>(context_of<nearest_pels<6>>(pels));
        black = mixer_.code(channel_, black, contexts, {nearest, situation});
        each_model([black](auto& model) { model.learn(black); });
        return black;
    }

    range_channel channel_;
    bilevel_view page_;
    recent_rows<above> rows_;
    flat_areas flats_;
    unsigned index_bits_;
    std::vector<counted_odds<4000>> first_odds_;
    context_mixer<count, 2> mixer_;
    std::tuple<Models...> models_;
};

} // namespace pelpipe::detail
