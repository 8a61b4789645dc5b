#pragma once

#include <pelpipe/pipeline/any_pipeline.hpp>

#include <span>

namespace pelpipe {

/// `make_any_pipelines(all_presets{} + multichannel_presets{})`, compiled once.
std::span<const any_pipeline> catalogue();

} // namespace pelpipe
