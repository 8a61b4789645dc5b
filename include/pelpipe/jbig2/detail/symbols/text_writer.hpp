#pragma once

#include <pelpipe/bits/detail/dispatch.hpp>
#include <pelpipe/core/detail/compiled.hpp>
#include <pelpipe/core/detail/heap_sort.hpp>
#include <pelpipe/jbig2/detail/symbols/number_writer.hpp>
#include <pelpipe/jbig2/detail/symbols/pel_costs.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace pelpipe::detail::jb2 {

/// A glyph as a text region draws it: its symbol's cell at some place, refined unless it is exact.
struct text_instance {
    laid_shape glyph;
    const shape* symbol = nullptr;
    std::size_t id = 0;
    frame cell; ///< About the symbol's origin. It holds the glyph too.
    int s = 0;  ///< The cell's left column on the page.
    int t = 0;  ///< Its bottom row.
};

/// Writes the data of a text region segment from its flags on: T.88 sections 7.4.3 and 6.4.
template <compiled = compiled::on_use>
class text_writer {
public:
    text_writer(std::vector<text_instance> instances, std::size_t symbols)
        : instances_(std::move(instances)), id_contexts_(std::bit_ceil(symbols)) {
        for (const text_instance& next : instances_) {
            refines_ = refines_ || !is_exact(next.glyph, *next.symbol);
        }
    }

    /// With the best height of strip, and the best refinement template.
    segment_data shortest() {
        constexpr unsigned max_strip_bits = 3;
        std::uint64_t least = ~std::uint64_t{0};
        unsigned best = 0;
        for (unsigned bits = 0; bits <= max_strip_bits; ++bits) {
            cut_strips(bits);
            bit_writer counter;
            write(counter, std::nullopt);
            best = counter.position() < least ? bits : best;
            least = std::min(least, counter.position());
        }
        cut_strips(best);
        segment_data found = bytes_from([&](bit_writer& out) { write(out, 0); });
        // Template 1 has fewer contexts to learn, which only pays in a short region.
        constexpr std::size_t short_region = 8192;
        if (refines_ && found.size() < short_region) {
            keep_shorter(found, bytes_from([&](bit_writer& out) { write(out, 1); }));
        }
        return found;
    }

private:
    /// The contexts of one pass.
    struct models {
        integer_contexts delta_t{};
        integer_contexts first_s{};
        integer_contexts delta_s{};
        integer_contexts instance_t{};
        integer_contexts is_refined{};
        std::array<integer_contexts, 4> resizing{}; ///< RDW, RDH, RDX and RDY.
        std::vector<mq_context> ids;
        std::vector<mq_context> pels = std::vector<mq_context>(refined_window::patterns / 2);
    };

    [[nodiscard]] int strip_of(const text_instance& next) const noexcept {
        return next.t >> strip_bits_;
    }

    void cut_strips(unsigned bits) {
        strip_bits_ = bits;
        order_.clear();
        for (const text_instance& next : instances_) {
            order_.push_back(&next);
        }
        heap_sort(order_, [this](const text_instance* a, const text_instance* b) {
            if (strip_of(*a) != strip_of(*b)) {
                return strip_of(*a) < strip_of(*b);
            }
            return a->s != b->s ? a->s < b->s : a < b;
        });
    }

    void write_header(bit_writer& out, unsigned refinement_template) const {
        // Figure 38, from the left. The zeros mean the OR operator and the bottom left corner.
        out.put(refinement_template, 1);
        out.put(0, 11);
        out.put(strip_bits_, 2);
        out.put(refines_ ? 1 : 0, 1);
        out.put(0, 1);
        if (refines_ && refinement_template == 0) {
            out.put(0xFFFFFFFF, 32); // Both adaptive pels are at (-1, -1).
        }
        out.put(instances_.size(), 32);
    }

    /// 6.4.5. With no template it leaves out the pels, which is only good for comparing sizes.
    void write(bit_writer& out, std::optional<unsigned> refinement_template) {
        write_header(out, refinement_template.value_or(0));
        mq_encoder encoder{out};
        models model{.ids = std::vector<mq_context>(id_contexts_)};
        encode_integer(encoder, model.delta_t, 0);
        int strip = 0;
        int first_s = 0;
        for (auto at = order_.begin(); at != order_.end();) {
            encode_integer(encoder, model.delta_t, strip_of(**at) - strip);
            encode_integer(encoder, model.first_s, (*at)->s - first_s);
            strip = strip_of(**at);
            first_s = (*at)->s;
            for (bool more = true; more;) {
                const text_instance& next = **at++;
                if (strip_bits_ != 0) {
                    encode_integer(encoder, model.instance_t, next.t - (strip << strip_bits_));
                }
                encode_symbol_id(encoder, model.ids, next.id);
                if (refines_ && refinement_template) {
                    write_refinement(encoder, model, next, *refinement_template);
                }
                more = at != order_.end() && strip_of(**at) == strip;
                const int last_column = next.s + next.cell.width() - 1;
                encode_integer(encoder, model.delta_s,
                               more ? number_or_end{(*at)->s - last_column} : std::nullopt);
            }
        }
        encoder.finish();
    }

    /// 6.4.11 and 6.3.5.6.
    void write_refinement(mq_encoder& encoder, models& model, const text_instance& next,
                          unsigned number) {
        const bool exact = is_exact(next.glyph, *next.symbol);
        encode_integer(encoder, model.is_refined, exact ? 0 : 1);
        if (exact) {
            return;
        }
        for (integer_contexts& contexts : model.resizing) {
            encode_integer(encoder, contexts, 0);
        }
        const std::size_t in_template =
            number == 0 ? ~std::size_t{0} : refined_window::in_template_1;
        windows_.clear();
        for (int x = next.cell.left; x < next.cell.right; x += window_columns) {
            windows_.emplace_back(next.glyph, *next.symbol, x, next.cell.top);
        }
        dispatch_to_avx2(best_kernels(), [&](auto /*set*/) {
            write_cell(encoder, model.pels.data(), next.cell, in_template);
        });
    }

    [[gnu::always_inline]] void write_cell(mq_encoder& shared, mq_context* contexts, frame cell,
                                           std::size_t in_template) {
        mq_encoder encoder = shared; // A copy can stay in registers.
        for (int y = cell.top; y < cell.bottom; ++y) {
            int columns = cell.width();
            for (refined_window& window : windows_) {
                window.next_row();
                write_row(encoder, contexts, window, std::min(columns, window_columns),
                          in_template);
                columns -= window_columns;
            }
        }
        shared = encoder;
    }

    [[gnu::always_inline, gnu::flatten]] static void
    write_row(mq_encoder& encoder, mq_context* contexts, const refined_window window, int columns,
              std::size_t in_template) {
        const int end = first_column_bit - columns;
        const word stops = window.inked() | (word{1} << end);
        for (int bit = first_column_bit; bit > end; --bit) {
            // White with white all round it goes as a run.
            if (const int whites = std::countl_zero(stops << (int{word_bits} - 1 - bit));
                whites > 1) {
                bit -= static_cast<int>(
                    encoder.put_run(contexts[0], false, static_cast<std::size_t>(whites - 1)));
            }
            const std::size_t pattern = window.pattern(bit) & in_template;
            encoder.put(contexts[pattern / 2], pattern % 2 != 0);
        }
    }

    std::vector<text_instance> instances_;
    std::size_t id_contexts_;
    bool refines_ = false;
    unsigned strip_bits_ = 0;
    std::vector<const text_instance*> order_; ///< Strip by strip, from left to right.
    std::vector<refined_window> windows_;     ///< Side by side over the present cell.
};

} // namespace pelpipe::detail::jb2
