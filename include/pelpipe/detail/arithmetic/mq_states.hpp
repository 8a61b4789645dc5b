#pragma once

#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>

/// The MQ coder of T.88 annex E is a binary arithmetic coder with no multiplication. It keeps its
/// interval A near 1, so the less probable symbol (LPS) can take a fixed part Qe and leave the rest
/// to the more probable one (MPS). A context's Qe comes from a state machine, which steps only when
/// A has become too small and is renormalized.
namespace pelpipe::detail {

/// A row of T.88's table E.1.
struct mq_row {
    std::uint16_t qe;  ///< The less probable symbol's share of the interval.
    std::uint8_t nmps; ///< The next row, when the more probable symbol renormalizes.
    std::uint8_t nlps; ///< The next row after the less probable symbol.
};

inline constexpr std::array<mq_row, 47> mq_rows{{
    {0x5601, 1, 1},   {0x3401, 2, 6},   {0x1801, 3, 9},   {0x0AC1, 4, 12},  {0x0521, 5, 29},
    {0x0221, 38, 33}, {0x5601, 7, 6},   {0x5401, 8, 14},  {0x4801, 9, 14},  {0x3801, 10, 14},
    {0x3001, 11, 17}, {0x2401, 12, 18}, {0x1C01, 13, 20}, {0x1601, 29, 21}, {0x5601, 15, 14},
    {0x5401, 16, 14}, {0x5101, 17, 15}, {0x4801, 18, 16}, {0x3801, 19, 17}, {0x3401, 20, 18},
    {0x3001, 21, 19}, {0x2801, 22, 19}, {0x2401, 23, 20}, {0x2201, 24, 21}, {0x1C01, 25, 22},
    {0x1801, 26, 23}, {0x1601, 27, 24}, {0x1401, 28, 25}, {0x1201, 29, 26}, {0x1101, 30, 27},
    {0x0AC1, 31, 28}, {0x09C1, 32, 29}, {0x08A1, 33, 30}, {0x0521, 34, 31}, {0x0441, 35, 32},
    {0x02A1, 36, 33}, {0x0221, 37, 34}, {0x0141, 38, 35}, {0x0111, 39, 36}, {0x0085, 40, 37},
    {0x0049, 41, 38}, {0x0025, 42, 39}, {0x0015, 43, 40}, {0x0009, 44, 41}, {0x0005, 45, 42},
    {0x0001, 45, 43}, {0x5601, 46, 46},
}};

/// Renormalization doubles the 16-bit interval A until it is at least this (E.2.6).
inline constexpr std::uint32_t mq_min_interval = 0x8000;

/// How many doublings that takes, for an A in the top 16 bits of a number. A is never 0.
template <std::unsigned_integral Number>
constexpr int renormalization_shift(Number interval) noexcept {
#if defined(__GNUC__)
    if (interval == 0) {
        __builtin_unreachable();
    }
#endif
    return std::countl_zero(interval);
}

// In the stream, a byte above 8F after FF is a marker (E.3.4), and FF AC ends the data (E.2.9).
inline constexpr std::uint32_t mq_marker_prefix = 0xFF;
inline constexpr std::uint32_t mq_max_stuffed_byte = 0x8F;
inline constexpr std::uint32_t mq_end_marker = 0xFFAC;

// A state is a row and the value of the MPS, numbered 2 * row + MPS. It is packed for a single
// load:
//
//     bit 31   30 to 24              22 to 16              15 to 0
//     MPS      state after an LPS    state after an MPS    Qe
inline constexpr int mq_mps_shift = 31;
inline constexpr int mq_after_lps_shift = 24;
inline constexpr int mq_after_mps_shift = 16;
inline constexpr std::uint32_t mq_state_mask = 0x7F;

inline constexpr std::array<std::uint32_t, 2 * mq_rows.size()> mq_states = [] {
    std::array<std::uint32_t, 2 * mq_rows.size()> states{};
    for (std::uint32_t state = 0; state < states.size(); ++state) {
        const mq_row row = mq_rows[state / 2];
        const std::uint32_t mps = state % 2;
        // The table's SWITCH is set in the rows that have the first row's Qe, where the symbols are
        // equally probable. The exception is the last row, which is never reached.
        const bool switches = row.qe == mq_rows[0].qe;
        const std::uint32_t after_lps = (2U * row.nlps) + (switches ? 1 - mps : mps);
        const std::uint32_t after_mps = (2U * row.nmps) + mps;
        states[state] = (mps << mq_mps_shift) | (after_lps << mq_after_lps_shift) |
                        (after_mps << mq_after_mps_shift) | row.qe;
    }
    return states;
}();

/// `yes` or `no`, with no branch: the choices of an arithmetic coder cannot be predicted.
template <std::unsigned_integral Number>
constexpr Number pick(bool condition, Number yes, std::type_identity_t<Number> no) noexcept {
    return no ^ ((yes ^ no) & (Number{0} - Number{condition}));
}

/// A context of the MQ coder.
class mq_context {
public:
    [[nodiscard]] constexpr std::uint32_t qe() const noexcept { return state_ & 0xFFFFU; }
    /// The more probable symbol.
    [[nodiscard]] constexpr bool mps() const noexcept { return (state_ >> mq_mps_shift) != 0; }

    /// Moves on after a decision that renormalized the interval.
    constexpr void learn(bool less_probable) noexcept {
        const int place =
            mq_after_mps_shift + (int{less_probable} * (mq_after_lps_shift - mq_after_mps_shift));
        state_ = mq_states[(state_ >> place) & mq_state_mask];
    }

    /// `yes` or `no`, by a conditional move, which is quicker than `pick`.
    static mq_context either(bool condition, mq_context yes, mq_context no) noexcept {
#if defined(__clang__)
        // NOLINTNEXTLINE(readability-implicit-bool-conversion): the builtin has numbers.
        no.state_ = __builtin_unpredictable(condition) ? yes.state_ : no.state_;
#elif defined(__GNUC__)
        no.state_ = __builtin_expect_with_probability(condition, 1, 0.5) ? yes.state_ : no.state_;
#else
        no.state_ = pick(condition, yes.state_, no.state_);
#endif
        return no;
    }

    /// How many more probable symbols, up to `most`, fit in `room` of the interval.
    [[nodiscard]] constexpr std::uint32_t fitting(std::uint32_t room,
                                                  std::size_t most) const noexcept {
        return most * qe() <= room ? static_cast<std::uint32_t>(most) : room / qe();
    }

private:
    std::uint32_t state_ = mq_states[0];
};

} // namespace pelpipe::detail
