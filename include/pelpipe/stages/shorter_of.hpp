#pragma once

#include <pelpipe/coders/coder.hpp>
#include <pelpipe/stages/detail/trial_stream.hpp>

#include <cstdint>

namespace pelpipe {

/// Codes a plane with both coders, and sends the shorter stream, or of two equal ones the first.
/// A byte before it says which.
template <coder First, coder_of<typename First::input> Second>
struct shorter_of {
    using input = typename First::input;
    static constexpr bool lossy = lossy_policy<First> || lossy_policy<Second>;

    First first{};
    Second second{};

    void encode(const typename input::view& plane, bit_writer& out) const {
        out.align();
        const std::uint64_t start = out.position() + choice_bits;
        const detail::trial_stream one{first, plane, start, out.metering()};
        const detail::trial_stream other{second, plane, start, out.metering()};
        if (!one.done() || !other.done()) {
            out.fail((one.done() ? other : one).done().error());
            return;
        }
        const bool takes_second = other.bits() < one.bits();
        out.put(takes_second ? 1 : 0, choice_bits);
        (takes_second ? other : one).copy_to(out);
    }

    status decode(bit_reader& in, const typename input::mutable_view& plane) const {
        in.align();
        const unsigned choice = in.get(choice_bits);
        if (choice > 1) {
            return in.fault(errc::bad_header, "the stream is of neither of its two coders");
        }
        return choice == 0 ? first.decode(in, plane) : second.decode(in, plane);
    }

private:
    /// A whole byte, since a trial starts at one.
    static constexpr unsigned choice_bits = 8;
};

} // namespace pelpipe
