#pragma once

// The whole library, but for io/libtiff.hpp, io/qpdf.hpp and lab/google_benchmark.hpp.
// docs/reference.md lists the public names.

// First, so that a compiler's complaint about a policy is not buried under a list of includes.
#include <pelpipe/core/detail/slips.hpp>

// The front door.
#include <pelpipe/bits/iterator_sink.hpp>
#include <pelpipe/bits/picture_bits.hpp>
#include <pelpipe/pipeline/any_pipeline.hpp>
#include <pelpipe/pipeline/bare_bits.hpp>
#include <pelpipe/pipeline/decode.hpp>
#include <pelpipe/pipeline/decode_range.hpp>
#include <pelpipe/pipeline/encode.hpp>
#include <pelpipe/pipeline/encode_range.hpp>
#include <pelpipe/pipeline/iterator_pairs.hpp>
#include <pelpipe/pipeline/measure.hpp>
#include <pelpipe/pipeline/measure_range.hpp>
#include <pelpipe/pipeline/strided.hpp>

// Every named pipeline, with its stages and policies.
#include <pelpipe/presets/all.hpp>

// Parts that no named pipeline uses.
#include <pelpipe/coders/adaptive_golomb.hpp>
#include <pelpipe/coders/arithmetic_symbols.hpp>
#include <pelpipe/coders/ccitt_runs.hpp>
#include <pelpipe/coders/class_runs.hpp>
#include <pelpipe/coders/context_coder.hpp>
#include <pelpipe/coders/elastic_buffer.hpp>
#include <pelpipe/coders/neighbour_symbols.hpp>
#include <pelpipe/coders/plain_bits.hpp>
#include <pelpipe/coders/range_code.hpp>
#include <pelpipe/filters/ordered_dither.hpp>
#include <pelpipe/orderers/serpentine_scan.hpp>
#include <pelpipe/predictors/bias_cancelled.hpp>
#include <pelpipe/predictors/gradient_adjusted_predictor.hpp>
#include <pelpipe/predictors/learned_states.hpp>
#include <pelpipe/quantizers/jayant_quantizer.hpp>
#include <pelpipe/segmenters/otsu_binarizer.hpp>
#include <pelpipe/stages/each_channel.hpp>
#include <pelpipe/stages/halftone.hpp>

// Files.
#include <pelpipe/io/carrier_tag.hpp>
#include <pelpipe/io/exact_pnm.hpp>
#include <pelpipe/io/jbig2_file.hpp>
#include <pelpipe/io/jbig2_group.hpp>
#include <pelpipe/io/orientation.hpp>
#include <pelpipe/io/pel.hpp>
#include <pelpipe/io/pnm.hpp>
#include <pelpipe/io/tiff_fax_page.hpp>

// Checking and comparing.
#include <pelpipe/lab/compare.hpp>
#include <pelpipe/lab/find_fault.hpp>
#include <pelpipe/lab/grid.hpp>
#include <pelpipe/lab/html_report.hpp>
#include <pelpipe/lab/load_pnm.hpp>
#include <pelpipe/lab/tables.hpp>
