#pragma once

#include <pelpipe/bits/copy_bits.hpp>
#include <pelpipe/coders/class_code.hpp>
#include <pelpipe/coders/coder.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

namespace pelpipe::detail {

/// A coder that `predict` hands the classes themselves.
template <class Coder>
concept class_coder = class_line_code<Coder>;

/// With no `predict` before it, such a coder takes all pels as one class.
template <class_coder Coder>
void encode_one_class(const Coder& self, bilevel_view picture, bit_writer& out) {
    auto writer = self.class_writer(1);
    classed_line line{picture.width(), 1};
    for (std::size_t i = 0; i < line.words(); ++i) {
        line.members(0)[i] = leading_mask(line.width() - (i * word_bits));
    }
    for (std::size_t y = 0; y < picture.height(); ++y) {
        load_row(picture.row(y), line.width(), line.errors());
        writer.put_line(line);
    }
    writer.finish(out);
}

template <class_coder Coder>
status decode_one_class(const Coder& self, bit_reader& in, mutable_bilevel_view picture) {
    auto reader = self.class_reader(in, picture.size(), 1);
    if (!reader) {
        return reader.error();
    }
    bit_run run;
    for (std::size_t y = 0; y < picture.height(); ++y) {
        picture.row(y).back() = 0;
        for (std::size_t x = 0; x < picture.width();) {
            run = run.length == 0 ? reader->next_run(0) : run;
            const auto count =
                static_cast<std::size_t>(std::min<std::uint64_t>(run.length, picture.width() - x));
            fill_bits(picture.row(y), x, count, run.ones);
            run.length -= count;
            x += count;
        }
        if (const status done = reader->end_line({&run, 1}); !done) {
            return done;
        }
    }
    return {};
}

} // namespace pelpipe::detail
