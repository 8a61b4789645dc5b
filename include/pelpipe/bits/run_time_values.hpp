#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/bits/detail/fingerprint.hpp>
#include <pelpipe/core/result.hpp>

#include <concepts>
#include <type_traits>

namespace pelpipe {

/// A policy that puts its run-time values in the stream. `read` returns the policy that `write` was
/// called on.
template <class Policy>
concept sent_policy = requires(const Policy& self, bit_writer& out, bit_reader& in) {
    self.write(out);
    { self.read(in) } -> std::same_as<result<Policy>>;
};

namespace detail {

/// Whether two objects of the type can decode differently. One with members can deny it.
template <class Policy>
concept has_run_time_values = requires {
    requires Policy::run_time_values;
} || (!std::is_empty_v<Policy> && !requires { requires !Policy::run_time_values; });

/// Gives the fingerprint of what a policy does for a decoder.
template <class Probe, class Policy>
concept probe_of = requires(const Probe& probe, const Policy& policy) {
    { probe(policy) } -> std::same_as<fingerprint>;
};

/// Writes the values of a `sent_policy`, a check of any other's, and nothing if it has none.
template <class Policy, probe_of<Policy> Probe>
void send_policy(const Policy& policy, const Probe& probe, bit_writer& out) {
    static_assert(
        sent_policy<Policy> || !requires(Policy& changing, bit_reader& in) {
            changing.write(out);
            { changing.read(in) } -> std::same_as<result<Policy>>;
        }, "pelpipe: a policy's `write` and `read` are const or static");
    if constexpr (sent_policy<Policy>) {
        policy.write(out);
    } else if constexpr (has_run_time_values<Policy>) {
        out.put(probe(policy).value(), fingerprint::bits);
    }
}

/// The policy that `send_policy` was given. Where that wrote a check, it fails with
/// `Probe::mismatch` unless `policy` does the same.
template <std::copy_constructible Policy, probe_of<Policy> Probe>
result<Policy> receive_policy(const Policy& policy, const Probe& probe, bit_reader& in) {
    if constexpr (sent_policy<Policy>) {
        return policy.read(in);
    } else {
        if constexpr (has_run_time_values<Policy>) {
            if (in.get(fingerprint::bits) != probe(policy).value()) {
                return in.fault(errc::bad_table, Probe::mismatch);
            }
        }
        return policy;
    }
}

} // namespace detail
} // namespace pelpipe
