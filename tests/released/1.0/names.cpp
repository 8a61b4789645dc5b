// Each header of release 1.0, with the names that it must declare. .ci/headers also compiles each
// paragraph alone.
// clang-format off

#include <pelpipe/core/extent.hpp>
using pelpipe::extent;

#include <pelpipe/core/bilevel.hpp>
using pelpipe::basic_bilevel_view;
using pelpipe::bilevel_image;
using pelpipe::bilevel_view;
using pelpipe::copy_pels;
using pelpipe::fill_pels;
using pelpipe::last_byte_mask;
using pelpipe::mutable_bilevel_view;
using pelpipe::packed_size;

#include <pelpipe/core/plane.hpp>
using pelpipe::gray_image;
using pelpipe::gray_view;
using pelpipe::mutable_gray_view;
using pelpipe::plane;
using pelpipe::plane_element;
using pelpipe::plane_view;

#include <pelpipe/core/result.hpp>
using pelpipe::result;
using pelpipe::status;

#include <pelpipe/core/error.hpp>
using pelpipe::errc;
using pelpipe::error;

#include <pelpipe/core/limits.hpp>
using pelpipe::limits;
using pelpipe::max_side;

#include <pelpipe/core/plane_kinds.hpp>
using pelpipe::basic_symbol_view;
using pelpipe::bit_plane;
using pelpipe::mutable_symbol_view;
using pelpipe::picture_kind;
using pelpipe::plane_kind;
using pelpipe::sample_plane;
using pelpipe::symbol_plane;
using pelpipe::symbol_view;

#include <pelpipe/core/subband_plane.hpp>
using pelpipe::basic_subband_view;
using pelpipe::mutable_subband_view;
using pelpipe::subband_plane;
using pelpipe::subband_view;

#include <pelpipe/core/dither_matrix.hpp>
using pelpipe::any_dither_matrix;
using pelpipe::bayer;
using pelpipe::bayer_matrix;
using pelpipe::dither_matrix;
using pelpipe::make_dither_matrix;
using pelpipe::threshold_matrix;

#include <pelpipe/core/psnr.hpp>
using pelpipe::psnr;

#include <pelpipe/core/entropy.hpp>
using pelpipe::entropy_bits;

#include <pelpipe/bits/bit_writer.hpp>
using pelpipe::bit_writer;
using pelpipe::byte_sink;

#include <pelpipe/bits/bit_reader.hpp>
using pelpipe::bit_reader;

#include <pelpipe/bits/sinks.hpp>
using pelpipe::buffer_sink;
using pelpipe::counting_sink;
using pelpipe::vector_sink;

#include <pelpipe/bits/run_time_values.hpp>
using pelpipe::sent_policy;

#include <pelpipe/bits/iterator_sink.hpp>
using pelpipe::iterator_sink;

#include <pelpipe/bits/bit_range.hpp>
using pelpipe::bit_range;

#include <pelpipe/bits/packed_bits.hpp>
using pelpipe::bit_iterator;
using pelpipe::bits_of;
using pelpipe::packed_bits;

#include <pelpipe/bits/word.hpp>
using pelpipe::bit_order;
using pelpipe::leading_mask;
using pelpipe::load_word;
using pelpipe::store_word;
using pelpipe::word;
using pelpipe::word_bits;

#include <pelpipe/bits/copy_bits.hpp>
using pelpipe::copy_bits;
using pelpipe::fill_bits;
using pelpipe::invert_row;
using pelpipe::load_bits;

#include <pelpipe/bits/changing_elements.hpp>
using pelpipe::changes_slack;
using pelpipe::column;
using pelpipe::find_changes;
using pelpipe::paint_changes;

#include <pelpipe/bits/neighbourhood.hpp>
using pelpipe::nearest_pels;
using pelpipe::neighbourhood;
using pelpipe::pel_neighbourhood;
using pelpipe::pel_offset;

#include <pelpipe/bits/cpu.hpp>
using pelpipe::all_kernels;
using pelpipe::best_kernels;
using pelpipe::kernels;
using pelpipe::name_of;
using pelpipe::usable_kernels;

#include <pelpipe/predictors/state_predictor.hpp>
using pelpipe::four_pels;
using pelpipe::state_predictor;

#include <pelpipe/predictors/state_counts.hpp>
using pelpipe::state_counts;
using pelpipe::state_neighbourhood;
using pelpipe::state_tally;

#include <pelpipe/predictors/fixed_states.hpp>
using pelpipe::black_per_thousand;
using pelpipe::fixed_states;

#include <pelpipe/predictors/trained_states.hpp>
using pelpipe::trained_states;

#include <pelpipe/predictors/pooled_states.hpp>
using pelpipe::pooled_states;

#include <pelpipe/predictors/learned_states.hpp>
using pelpipe::learned_states;

#include <pelpipe/predictors/sample_predictor.hpp>
using pelpipe::sample_predictor;
using pelpipe::sample_window;
using pelpipe::trained_sample_predictor;
using pelpipe::untrained_sample_predictor;

#include <pelpipe/predictors/linear_predictor.hpp>
using pelpipe::linear_predictor;
using pelpipe::linear_term;
using pelpipe::no_prediction;
using pelpipe::previous_value;

#include <pelpipe/predictors/least_squares.hpp>
using pelpipe::least_squares;

#include <pelpipe/predictors/median_predictor.hpp>
using pelpipe::median_predictor;

#include <pelpipe/predictors/switched_predictor.hpp>
using pelpipe::switched_predictor;

#include <pelpipe/quantizers/quantizer.hpp>
using pelpipe::error_histogram;
using pelpipe::max_error;
using pelpipe::plain_quantizer;
using pelpipe::positional_quantizer;
using pelpipe::quantizer;
using pelpipe::trained_quantizer;
using pelpipe::untrained_quantizer;

#include <pelpipe/quantizers/table_quantizer.hpp>
using pelpipe::fixed_quantizer;
using pelpipe::symmetric_quantizer;
using pelpipe::table_quantizer;

#include <pelpipe/quantizers/lloyd_max.hpp>
using pelpipe::design_lloyd_max;
using pelpipe::lloyd_max;

#include <pelpipe/quantizers/dithered.hpp>
using pelpipe::dither_noise;
using pelpipe::dithered;

#include <pelpipe/quantizers/uniform_quantizer.hpp>
using pelpipe::signed_uniform_quantizer;
using pelpipe::uniform_quantizer;

#include <pelpipe/quantizers/exact_quantizer.hpp>
using pelpipe::exact_quantizer;

#include <pelpipe/quantizers/near_lossless.hpp>
using pelpipe::near_lossless;

#include <pelpipe/quantizers/log_quantizer.hpp>
using pelpipe::log_quantizer;

#include <pelpipe/quantizers/tapered_quantizer.hpp>
using pelpipe::tapered_quantizer;

#include <pelpipe/quantizers/gaussian_quantizer.hpp>
using pelpipe::gaussian_quantizer;

#include <pelpipe/orderers/line_orderer.hpp>
using pelpipe::line_orderer;
using pelpipe::max_state_classes;
using pelpipe::prediction_record;
using pelpipe::unordered;

#include <pelpipe/orderers/good_bad.hpp>
using pelpipe::good_bad;

#include <pelpipe/orderers/good_states.hpp>
using pelpipe::good_states;

#include <pelpipe/orderers/graded.hpp>
using pelpipe::graded;

#include <pelpipe/orderers/picture_orderer.hpp>
using pelpipe::band_orderer;
using pelpipe::picture_orderer;
using pelpipe::trained_picture_orderer;

#include <pelpipe/orderers/interleaved.hpp>
using pelpipe::interleaved;
using pelpipe::interleaving;

#include <pelpipe/orderers/estimated_dither.hpp>
using pelpipe::estimated_dither;

#include <pelpipe/orderers/tiled.hpp>
using pelpipe::permutes_tile;
using pelpipe::tiled;

#include <pelpipe/orderers/tile_layout.hpp>
using pelpipe::block_pel;
using pelpipe::tile_layout;

#include <pelpipe/orderers/level_columns.hpp>
using pelpipe::level_columns;

#include <pelpipe/orderers/level_strips.hpp>
using pelpipe::level_strips;

#include <pelpipe/orderers/snake.hpp>
using pelpipe::snake;

#include <pelpipe/orderers/scan_order.hpp>
using pelpipe::scan_order;

#include <pelpipe/orderers/serpentine_scan.hpp>
using pelpipe::serpentine_scan;

#include <pelpipe/orderers/shift_register_scan.hpp>
using pelpipe::shift_register_scan;

#include <pelpipe/coders/coder.hpp>
using pelpipe::coder;
using pelpipe::coder_of;
using pelpipe::lossy_policy;
using pelpipe::row_coder;

#include <pelpipe/coders/fax.hpp>
using pelpipe::fax;
using pelpipe::fixed_fax;
using pelpipe::mh;
using pelpipe::mh_framed;
using pelpipe::mmr;
using pelpipe::mr;

#include <pelpipe/coders/lagged_mmr.hpp>
using pelpipe::lagged_mmr;

#include <pelpipe/coders/exchanged_mh.hpp>
using pelpipe::exchanged_mh;

#include <pelpipe/coders/integer_code.hpp>
using pelpipe::fitted_code;
using pelpipe::integer_code;
using pelpipe::max_code_value;
using pelpipe::no_value;
using pelpipe::prefix_code;
using pelpipe::receive_code;
using pelpipe::send_code;
using pelpipe::trained_code;

#include <pelpipe/coders/huffman.hpp>
using pelpipe::huffman;
using pelpipe::huffman_table;

#include <pelpipe/coders/golomb_code.hpp>
using pelpipe::golomb_code;
using pelpipe::rice_code;

#include <pelpipe/coders/adaptive_golomb.hpp>
using pelpipe::adaptive_golomb;
using pelpipe::adaptive_rice;

#include <pelpipe/coders/elias_gamma.hpp>
using pelpipe::elias_gamma;
using pelpipe::fold_sign;
using pelpipe::unfold_sign;

#include <pelpipe/coders/ccitt_runs.hpp>
using pelpipe::ccitt_black;
using pelpipe::ccitt_runs;
using pelpipe::ccitt_white;

#include <pelpipe/coders/trained_golomb.hpp>
using pelpipe::trained_golomb;

#include <pelpipe/coders/plain_bits.hpp>
using pelpipe::plain_bits;

#include <pelpipe/coders/wyle_code.hpp>
using pelpipe::wyle_code;

#include <pelpipe/coders/michel_code.hpp>
using pelpipe::michel_code;

#include <pelpipe/coders/value_counts.hpp>
using pelpipe::value_counts;

#include <pelpipe/coders/run_code.hpp>
using pelpipe::by_colour;
using pelpipe::run_code;

#include <pelpipe/coders/run_lengths.hpp>
using pelpipe::first_run;
using pelpipe::run_lengths;

#include <pelpipe/coders/good_bad_runs.hpp>
using pelpipe::boundary_run;
using pelpipe::good_bad_runs;

#include <pelpipe/coders/zero_runs.hpp>
using pelpipe::zero_runs;

#include <pelpipe/coders/dot_runs.hpp>
using pelpipe::dot_runs;

#include <pelpipe/coders/symbol_code.hpp>
using pelpipe::alphabet_code;
using pelpipe::symbol_code;

#include <pelpipe/coders/binary_words.hpp>
using pelpipe::binary_words;

#include <pelpipe/coders/gray_words.hpp>
using pelpipe::gray_words;

#include <pelpipe/coders/each_symbol.hpp>
using pelpipe::each_symbol;

#include <pelpipe/coders/conditional_symbols.hpp>
using pelpipe::conditional_symbols;

#include <pelpipe/coders/symbol_runs.hpp>
using pelpipe::pulse_runs;
using pelpipe::run_fill;
using pelpipe::symbol_runs;

#include <pelpipe/coders/permitted_runs.hpp>
using pelpipe::permitted_runs;
using pelpipe::runs_up_to;
using pelpipe::standard_runs;

#include <pelpipe/coders/elastic_buffer.hpp>
using pelpipe::buffer_traffic;
using pelpipe::elastic_buffer;

#include <pelpipe/coders/contour_chains.hpp>
using pelpipe::contour_budget;
using pelpipe::contour_chains;

#include <pelpipe/coders/contour_syllables.hpp>
using pelpipe::contour_syllables;

#include <pelpipe/coders/activity_codes.hpp>
using pelpipe::activity_codes;

#include <pelpipe/coders/arithmetic_code.hpp>
using pelpipe::arithmetic_code;

#include <pelpipe/coders/mq_code.hpp>
using pelpipe::mq_code;

#include <pelpipe/coders/range_code.hpp>
using pelpipe::range_code;

#include <pelpipe/coders/context_coder.hpp>
using pelpipe::context_coder;

#include <pelpipe/coders/counted_odds.hpp>
using pelpipe::counted_odds;
using pelpipe::probability_model;

#include <pelpipe/coders/mixing_coder.hpp>
using pelpipe::context_model;
using pelpipe::mixing_coder;

#include <pelpipe/coders/weighted_pels.hpp>
using pelpipe::weighted_pels;

#include <pelpipe/coders/halftone_periods.hpp>
using pelpipe::halftone_periods;

#include <pelpipe/coders/earlier_glyphs.hpp>
using pelpipe::earlier_glyphs;

#include <pelpipe/coders/generic_region.hpp>
using pelpipe::generic_coding;
using pelpipe::generic_region;

#include <pelpipe/presets/ccitt.hpp>
using pelpipe::ccitt_presets;
using pelpipe::decode_fax;
using pelpipe::decode_fax_into;
using pelpipe::decode_line;
using pelpipe::decoded_fax;
using pelpipe::detect_fax_framing;
using pelpipe::detect_fax_width;
using pelpipe::encode_line;
using pelpipe::fax_alignment;
using pelpipe::fax_decoder;
using pelpipe::fax_encoder;
using pelpipe::fax_entropy;
using pelpipe::fax_event;
using pelpipe::fax_format;
using pelpipe::fax_line;
using pelpipe::fax_options;
using pelpipe::fax_padding;
using pelpipe::fax_recovery;
using pelpipe::fax_report;
using pelpipe::fax_run_bits;
using pelpipe::fax_workspace_size;
using pelpipe::g3_1d;
using pelpipe::g3_2d;
using pelpipe::g4;
using pelpipe::get_fax_run;
using pelpipe::max_fax_size;
using pelpipe::pdf_fax_parameters;
using pelpipe::put_fax_run;
using pelpipe::tiff_fax_fields;

#include <pelpipe/filters/ordered_dither.hpp>
using pelpipe::binarize;
using pelpipe::ordered_dither;

#include <pelpipe/filters/resampler.hpp>
using pelpipe::resampler;

#include <pelpipe/filters/area_means.hpp>
using pelpipe::area_means;

#include <pelpipe/filters/alternate_lines.hpp>
using pelpipe::alternate_lines;

#include <pelpipe/filters/run_detector.hpp>
using pelpipe::growing_run;
using pelpipe::run_detector;

#include <pelpipe/filters/run_tolerance.hpp>
using pelpipe::run_tolerance;

#include <pelpipe/filters/run_likelihood.hpp>
using pelpipe::run_likelihood;

#include <pelpipe/filters/knot_detector.hpp>
using pelpipe::knot_detector;

#include <pelpipe/filters/slope_changes.hpp>
using pelpipe::slope_changes;

#include <pelpipe/filters/edge_operator.hpp>
using pelpipe::edge_brightness_unit;
using pelpipe::edge_operator;
using pelpipe::edge_point;

#include <pelpipe/filters/line_edges.hpp>
using pelpipe::line_edges;

#include <pelpipe/filters/gradient_edges.hpp>
using pelpipe::gradient_edges;

#include <pelpipe/filters/laplacian_edges.hpp>
using pelpipe::laplacian_edges;

#include <pelpipe/filters/zone_selector.hpp>
using pelpipe::spectrum_zone;
using pelpipe::zone_selector;

#include <pelpipe/filters/strongest_zones.hpp>
using pelpipe::strongest_zones;

#include <pelpipe/filters/lowest_zones.hpp>
using pelpipe::lowest_zones;

#include <pelpipe/segmenters/segmenter.hpp>
using pelpipe::pel_class;
using pelpipe::segmentation;
using pelpipe::segmenter;

#include <pelpipe/segmenters/window_vote.hpp>
using pelpipe::window_vote;

#include <pelpipe/segmenters/picture_regions.hpp>
using pelpipe::picture_regions;

#include <pelpipe/stages/stage.hpp>
using pelpipe::stage;
using pelpipe::stage_before;

#include <pelpipe/stages/predict.hpp>
using pelpipe::predict;

#include <pelpipe/stages/density_entropy.hpp>
using pelpipe::density_entropy;

#include <pelpipe/stages/reorder.hpp>
using pelpipe::reorder;

#include <pelpipe/stages/dpcm.hpp>
using pelpipe::count_errors;
using pelpipe::dpcm;

#include <pelpipe/stages/quincunx.hpp>
using pelpipe::quincunx;

#include <pelpipe/stages/ranked_codewords.hpp>
using pelpipe::complementing;
using pelpipe::fixed_ranking;
using pelpipe::ranked_codewords;
using pelpipe::ranking;
using pelpipe::ranking_table;
using pelpipe::train_ranking;
using pelpipe::trained_ranking;

#include <pelpipe/stages/segmented.hpp>
using pelpipe::segmented;

#include <pelpipe/stages/layered.hpp>
using pelpipe::layered;

#include <pelpipe/stages/segment_map.hpp>
using pelpipe::next_link;
using pelpipe::segment_map;

#include <pelpipe/stages/rescan.hpp>
using pelpipe::rescan;

#include <pelpipe/stages/resample.hpp>
using pelpipe::resample;

#include <pelpipe/stages/emphasis.hpp>
using pelpipe::emphasis;

#include <pelpipe/stages/flatten_runs.hpp>
using pelpipe::flatten_runs;

#include <pelpipe/stages/noise_feedback.hpp>
using pelpipe::noise_feedback;

#include <pelpipe/stages/interpolated_runs.hpp>
using pelpipe::interpolated_runs;

#include <pelpipe/stages/subbands.hpp>
using pelpipe::subbands;

#include <pelpipe/stages/quantized_highs.hpp>
using pelpipe::quantized_highs;

#include <pelpipe/stages/synthesized_highs.hpp>
using pelpipe::synthesized_highs;

#include <pelpipe/stages/fourier.hpp>
using pelpipe::fourier;
using pelpipe::fourier_deviation;

#include <pelpipe/pipeline/pipeline.hpp>
using pelpipe::image_for;
using pelpipe::mutable_view_for;
using pelpipe::picture_coder;
using pelpipe::pipeline;
using pelpipe::pipeline_link;
using pelpipe::view_for;

#include <pelpipe/pipeline/encode.hpp>
using pelpipe::encode;
using pelpipe::encode_into;
using pelpipe::encode_to;

#include <pelpipe/pipeline/decode.hpp>
using pelpipe::decode;
using pelpipe::decode_into;

#include <pelpipe/pipeline/measure.hpp>
using pelpipe::measure;
using pelpipe::measurement;

#include <pelpipe/pipeline/encode_range.hpp>
using pelpipe::bilevel_coder;
using pelpipe::encode;
using pelpipe::encode_to;
using pelpipe::pack_picture;

#include <pelpipe/pipeline/bare_bits.hpp>
using pelpipe::decode_bits;
using pelpipe::encode_bits;

#include <pelpipe/pipeline/any_pipeline.hpp>
using pelpipe::any_pipeline;
using pelpipe::find_pipeline;
using pelpipe::make_any_pipeline;
using pelpipe::make_any_pipelines;

#include <pelpipe/pipeline/any_picture.hpp>
using pelpipe::any_image;
using pelpipe::any_view;
using pelpipe::picture_type;
using pelpipe::size_of;
using pelpipe::view_of;

#include <pelpipe/pipeline/preset.hpp>
using pelpipe::preset;
using pelpipe::preset_list;

#include <pelpipe/pipeline/fax_carrier.hpp>
using pelpipe::carried_picture;
using pelpipe::fax_compatible;
using pelpipe::from_fax_page;
using pelpipe::to_fax_page;

#include <pelpipe/presets/all.hpp>
using pelpipe::all_presets;

#include <pelpipe/presets/jbig2.hpp>
using pelpipe::jbig2;
using pelpipe::jbig2_presets;

#include <pelpipe/presets/archive.hpp>
using pelpipe::archive;
using pelpipe::archive_presets;

#include <pelpipe/presets/scan.hpp>
using pelpipe::lossless_gray;
using pelpipe::near_lossless_gray;
using pelpipe::scan;
using pelpipe::scan_presets;

#include <pelpipe/presets/mounts.hpp>
using pelpipe::mounts_presets;
namespace mounts {
using pelpipe::mounts::bridged;
using pelpipe::mounts::drop_first;
using pelpipe::mounts::drop_last;
using pelpipe::mounts::error_runs;
using pelpipe::mounts::extended;
using pelpipe::mounts::ordered;
using pelpipe::mounts::ordered_white;
using pelpipe::mounts::ordering;
using pelpipe::mounts::plain_runs;
using pelpipe::mounts::predictor;
using pelpipe::mounts::table_i;
using pelpipe::mounts::two_codes;
}

#include <pelpipe/presets/johnsen.hpp>
using pelpipe::johnsen_presets;
namespace johnsen {
using pelpipe::johnsen::adaptive;
using pelpipe::johnsen::read_16x1;
using pelpipe::johnsen::read_16x1_snake;
using pelpipe::johnsen::read_16x4_bayer8;
using pelpipe::johnsen::read_4x4;
using pelpipe::johnsen::read_8x2;
using pelpipe::johnsen::runs_2x8;
using pelpipe::johnsen::runs_4x4;
}
namespace judice {
using pelpipe::judice::fourth_line;
using pelpipe::judice::interleave_1d;
using pelpipe::judice::interleave_2d;
using pelpipe::judice::interleave_2d_read;
}

#include <pelpipe/presets/gharavi.hpp>
using pelpipe::gharavi_presets;
namespace gharavi {
using pelpipe::gharavi::complemented_words;
using pelpipe::gharavi::composite;
using pelpipe::gharavi::composite_2d;
using pelpipe::gharavi::composite_complemented;
using pelpipe::gharavi::composite_complemented_half;
using pelpipe::gharavi::composite_exchanged;
using pelpipe::gharavi::composite_exchanged_half;
using pelpipe::gharavi::composite_half;
using pelpipe::gharavi::composite_plain;
using pelpipe::gharavi::composite_plain_half;
using pelpipe::gharavi::gray;
using pelpipe::gharavi::gray_complemented;
using pelpipe::gharavi::gray_complemented_half;
using pelpipe::gharavi::gray_dpcm;
using pelpipe::gharavi::gray_exchanged;
using pelpipe::gharavi::gray_exchanged_half;
using pelpipe::gharavi::gray_half;
using pelpipe::gharavi::gray_plain;
using pelpipe::gharavi::gray_plain_half;
using pelpipe::gharavi::gray_trained;
using pelpipe::gharavi::plain_words;
using pelpipe::gharavi::seven_levels;
using pelpipe::gharavi::table_ii;
using pelpipe::gharavi::vote;
using pelpipe::gharavi::weighted_abc;
}

#include <pelpipe/presets/survey.hpp>
using pelpipe::survey_presets;
namespace survey {
using pelpipe::survey::area_lows;
using pelpipe::survey::binary;
using pelpipe::survey::cherry;
using pelpipe::survey::cheydleur;
using pelpipe::survey::circular;
using pelpipe::survey::corrections;
using pelpipe::survey::cunningham_3x3;
using pelpipe::survey::cunningham_5x5;
using pelpipe::survey::dpcm;
using pelpipe::survey::fourier_energy;
using pelpipe::survey::fourier_mask;
using pelpipe::survey::gabor_hill;
using pelpipe::survey::gaussian_levels;
using pelpipe::survey::golomb;
using pelpipe::survey::gouriet;
using pelpipe::survey::graham_alternate;
using pelpipe::survey::graham_contour;
using pelpipe::survey::graham_contour_laplacian;
using pelpipe::survey::graham_dpcm;
using pelpipe::survey::harrison_above;
using pelpipe::survey::harrison_circular;
using pelpipe::survey::harrison_planar;
using pelpipe::survey::harrison_slope;
using pelpipe::survey::julesz;
using pelpipe::survey::kretzmer_four_band;
using pelpipe::survey::kretzmer_two_band;
using pelpipe::survey::kubba;
using pelpipe::survey::line_above;
using pelpipe::survey::michel;
using pelpipe::survey::newell_geddes;
using pelpipe::survey::oliver;
using pelpipe::survey::oneal;
using pelpipe::survey::pcm;
using pelpipe::survey::pcm_filtered;
using pelpipe::survey::pcm_gray_code;
using pelpipe::survey::pcm_half_rate;
using pelpipe::survey::pcm_huffman;
using pelpipe::survey::pcm_log;
using pelpipe::survey::pcm_noise_feedback;
using pelpipe::survey::pcm_random_scan;
using pelpipe::survey::planar;
using pelpipe::survey::roberts;
using pelpipe::survey::schreiber_conditional;
using pelpipe::survey::schreiber_knapp;
using pelpipe::survey::six_bit_errors;
using pelpipe::survey::slope;
using pelpipe::survey::staircase;
using pelpipe::survey::statistical;
using pelpipe::survey::synthetic_highs;
using pelpipe::survey::tapered_errors;
using pelpipe::survey::uniform;
using pelpipe::survey::wholey;
using pelpipe::survey::wyle;
}

#include <pelpipe/io/pel.hpp>
using pelpipe::decode_pel_page;
using pelpipe::is_pel;
using pelpipe::pel_page;
using pelpipe::pel_reader;
using pelpipe::pel_writer;

#include <pelpipe/io/pnm.hpp>
using pelpipe::is_pnm;
using pelpipe::pnm_picture;
using pelpipe::read_pnm;
using pelpipe::write_pnm;

#include <pelpipe/io/jbig2_file.hpp>
using pelpipe::decode_jbig2;
using pelpipe::is_jbig2;
using pelpipe::jbig2_layout;
using pelpipe::jbig2_operator;
using pelpipe::jbig2_organisation;
using pelpipe::jbig2_page;
using pelpipe::jbig2_region;
using pelpipe::read_embedded_jbig2;
using pelpipe::read_jbig2;
using pelpipe::write_jbig2;

#include <pelpipe/io/carrier_tag.hpp>
using pelpipe::carrier_tag;
using pelpipe::is_carrier_tag;
using pelpipe::read_carrier_tag;
using pelpipe::write_carrier_tag;

#include <pelpipe/io/tiff_fax_page.hpp>
using pelpipe::decode_tiff_fax;
using pelpipe::encode_tiff_fax;
using pelpipe::task_runner;
using pelpipe::tiff_fax_page;

#include <pelpipe/io/libtiff.hpp>
using pelpipe::is_tiff_fax;
using pelpipe::read_tiff_fax;
using pelpipe::set_tiff_resolution;
using pelpipe::tiff_orientation;
using pelpipe::tiff_resolution;
using pelpipe::write_tiff_fax;

#include <pelpipe/io/orientation.hpp>
using pelpipe::is_transposed;
using pelpipe::orientation;
using pelpipe::to_orientation;
using pelpipe::upright;

#include <pelpipe/io/resolution.hpp>
using pelpipe::resolution;

#include <pelpipe/io/gray_converter.hpp>
using pelpipe::dropped_detail;
using pelpipe::gray_converter;

#include <pelpipe/pelpipe.hpp>
using pelpipe::all_presets;
