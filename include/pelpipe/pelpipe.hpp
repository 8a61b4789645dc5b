#pragma once

#include <pelpipe/pipeline/any_pipeline.hpp>
#include <pelpipe/pipeline/decode.hpp>
#include <pelpipe/pipeline/encode.hpp>
#include <pelpipe/pipeline/encode_range.hpp>
#include <pelpipe/pipeline/measure.hpp>
#include <pelpipe/presets/all.hpp>
