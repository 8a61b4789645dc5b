#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/bits/classed_line.hpp>
#include <pelpipe/core/result.hpp>

#include <concepts>
#include <cstdint>
#include <span>

namespace pelpipe {

/// Codes the runs of prediction errors in each of up to `most_classes` classes of state, one run at
/// a time. In each line, a class's runs are of zeros and of ones in turn, and only the first can be
/// empty. It is copied afresh for each picture, so it may learn in `put` and `get` alike.
template <class Code>
concept class_run_code =
    std::copyable<Code> && requires(Code& code, unsigned k, bool ones, std::uint32_t length,
                                    bit_writer& out, bit_reader& in) {
        requires Code::most_classes >= 1;
        code.put(out, k, ones, length);
        { code.get(in, k, ones) } -> std::same_as<std::uint32_t>;
    };

/// Codes the classes in any way that it likes, as `good_bad_runs` and `zero_runs` do. Its writer is
/// given every line, and then writes. The decoder cannot know a pel's class until the pels before
/// it are rebuilt, so it pulls each run from the reader when that run's first pel comes up.
///
/// `next_run` never gives an empty run; after damage it gives zeros, and `end_line` the error.
/// `end_line` sees what is left of each class's run, and clears what does not carry on.
template <class Code>
concept class_line_code =
    requires(const Code& self, const classed_line& line, extent size, unsigned classes,
             bit_writer& out, bit_reader& in, std::span<bit_run> left) {
        { Code::most_classes } -> std::convertible_to<unsigned>;
        self.class_writer(classes).put_line(line);
        self.class_writer(classes).finish(out);
        { self.class_reader(in, size, classes)->next_run(classes) } -> std::same_as<bit_run>;
        { self.class_reader(in, size, classes)->end_line(left) } -> std::same_as<status>;
    };

} // namespace pelpipe
