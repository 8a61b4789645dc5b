#pragma once

#include <pelpipe/pipeline/any_picture.hpp>

#include <cstdint>
#include <iosfwd>
#include <string>

namespace pelpipe {

/// What `find_fault` found. Like a `std::error_code`, it is true if something is wrong.
struct [[nodiscard]] fault_report {
    enum class kind : std::uint8_t {
        none,
        reads_beyond_reach, ///< A guess depends on a sample further off than `reach`.
        reads_ahead,        ///< An answer depends on a pel that the decoder does not have yet.
        hidden_state,       ///< The same question gets another answer the next time.
        level_not_restored, ///< A quantizer restores a level as a value of another level.
        no_permutation,     ///< An orderer loses a pel or repeats one.
        bits_not_read,      ///< The encoder writes bits that the decoder does not read.
        bits_not_written,   ///< The decoder reads bits that the encoder did not write.
        measure_disagrees,  ///< `measure` reports another size or quality than coding gives.
        ignores_stride,     ///< The result depends on how the rows lie in memory.
        pel_not_set,        ///< A result depends on what its picture held before.
        accepts_cut_stream, ///< A stream that is cut short gives a wrong picture and no error.
        out_of_range,       ///< An answer is outside the range that the concept allows.
        wrong_result,       ///< What was coded does not come back.
        cannot_encode,      ///< The encoder returns an error.
        update_not_called,  ///< A policy has a member `update` that no stage can call.
    };

    kind found = kind::none;
    std::string message; ///< The fault in words, with the name and size of the picture.
    any_image picture;   ///< The picture that shows it. It is empty if none is needed.

    explicit operator bool() const noexcept { return found != kind::none; }

    /// So that a test framework can print it.
    template <class Traits>
    friend std::basic_ostream<char, Traits>& operator<<(std::basic_ostream<char, Traits>& out,
                                                        const fault_report& report) {
        return report ? out << report.message : out << "no fault found";
    }
};

} // namespace pelpipe
