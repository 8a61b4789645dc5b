#pragma once

#include <pelpipe/jbig2/detail/symbols/symbol_coding.hpp>
#include <pelpipe/stages/detail/symbol_stream.hpp>
#include <pelpipe/stages/detail/trial_stream.hpp>
#include <pelpipe/stages/stage.hpp>

#include <cstdint>
#include <optional>

namespace pelpipe {

/// Codes the glyphs that repeat as JBIG2 does: a dictionary of symbols, and a text region that
/// refines each glyph from its symbol, so that no pel changes. The next link gets the rest of the
/// page. If that link is shorter alone, it gets the whole page, and the stage costs one byte.
struct symbol_matching {
    using input = bit_plane;
    using output = bit_plane;

    template <coder_of<bit_plane> Next>
    void encode(bilevel_view page, bit_writer& out, const Next& next) const {
        const detail::symbol_stream stream =
            detail::find_symbol_stream<detail::writer_for<Next>>(page);
        if (!stream.has_text()) {
            stream.write(out);
            next.encode(page, out);
            return;
        }
        out.align();
        // The rest is not metered, since its entropy would leave out the symbols.
        std::optional<detail::trial_stream> rest;
        if (!stream.rest.pels.size().empty()) {
            rest.emplace(next, stream.rest.pels.view(), out.position() + stream.bits(), false);
        }
        const detail::symbol_stream none;
        const detail::trial_stream whole{next, page, out.position() + none.bits(), out.metering()};
        const bool pays = stream.bits() + (rest ? rest->bits() : 0) < none.bits() + whole.bits();
        (pays ? stream : none).write(out);
        if (pays && !rest) {
            return;
        }
        const detail::trial_stream& chosen = pays ? *rest : whole;
        if (chosen.done()) {
            chosen.copy_to(out);
        } else {
            out.fail(chosen.done().error());
        }
    }

    template <coder_of<bit_plane> Next>
    status decode(bit_reader& in, mutable_bilevel_view page, const Next& next) const {
        const result<bool> has_text = detail::read_symbol_flag(in);
        if (!has_text || !*has_text) {
            return has_text ? next.decode(in, page) : has_text.error();
        }
        const result<detail::box> place =
            detail::read_symbol_stream<detail::reader_for<Next>>(in, page);
        if (!place || place->size().empty()) {
            return place ? status{} : place.error();
        }
        detail::jb2::bitmap rest{place->size()};
        const status done = next.decode(in, mutable_bilevel_view{rest});
        detail::jb2::paste(rest, page, static_cast<std::int64_t>(place->left),
                           static_cast<std::int64_t>(place->top), jbig2_operator::bit_or);
        return done;
    }
};

} // namespace pelpipe
