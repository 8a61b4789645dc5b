#pragma once

#include <pelpipe/bits/bit_reader.hpp>
#include <pelpipe/bits/bit_writer.hpp>
#include <pelpipe/bits/fingerprint.hpp>
#include <pelpipe/core/result.hpp>

#include <concepts>
#include <type_traits>

namespace pelpipe {

/// A quantizer, a predictor of samples or a prefix code that puts its run-time values in the
/// stream. `read` returns the policy that `write` was called on.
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

/// Writes a check of the policy's run-time values, or nothing if it has none.
template <class Policy, probe_of<Policy> Probe>
void send_check(const Policy& policy, const Probe& probe, bit_writer& out) {
    if constexpr (has_run_time_values<Policy>) {
        out.put(probe(policy).value(), fingerprint::bits);
    }
}

/// Fails, with `Probe::mismatch`, unless `send_check` was given a policy that does the same.
template <class Policy, probe_of<Policy> Probe>
status receive_check(const Policy& policy, const Probe& probe, bit_reader& in) {
    if constexpr (has_run_time_values<Policy>) {
        if (in.get(fingerprint::bits) != probe(policy).value()) {
            return in.fault(errc::bad_table, Probe::mismatch);
        }
    }
    return {};
}

/// Writes the values of a `sent_policy`, and a check of any other's.
template <class Policy, probe_of<Policy> Probe>
void send_policy(const Policy& policy, const Probe& probe, bit_writer& out) {
    if constexpr (sent_policy<Policy>) {
        policy.write(out);
    } else {
        send_check(policy, probe, out);
    }
}

/// The policy that `send_policy` was given.
template <std::copy_constructible Policy, probe_of<Policy> Probe>
result<Policy> receive_policy(const Policy& policy, const Probe& probe, bit_reader& in) {
    if constexpr (sent_policy<Policy>) {
        return policy.read(in);
    } else {
        if (const status same = receive_check(policy, probe, in); !same) {
            return same.error();
        }
        return policy;
    }
}

} // namespace detail
} // namespace pelpipe
