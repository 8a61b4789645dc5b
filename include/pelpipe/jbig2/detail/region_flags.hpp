#pragma once

/// The flags byte that starts a generic region: T.88 section 7.4.6.2.
namespace pelpipe::detail {

inline constexpr unsigned mmr_flag = 0x01;
inline constexpr unsigned template_shift = 1;
inline constexpr unsigned template_mask = 0x03 << template_shift; ///< GBTEMPLATE.
inline constexpr unsigned typical_flag = 0x08;                    ///< TPGDON.
inline constexpr unsigned extended_template_flag = 0x10;

} // namespace pelpipe::detail
