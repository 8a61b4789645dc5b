#pragma once

#include <pelpipe/pipeline/decode.hpp>
#include <pelpipe/pipeline/encode.hpp>

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace preconditions {

/// A misuse that must stop at an assertion, and a twin without the fault that must return true.
/// To add one, define a constant of this type in any *_cases.cpp file here, and give it its own
/// name as the first value: CMake finds the constant's name, and the program the string.
struct precondition {
    std::string_view name;
    std::string_view message; ///< A part of the assertion's sentence.
    bool (*faulty)();
    bool (*sound)();

    precondition(std::string_view case_name, std::string_view expected, bool (*faulty_twin)(),
                 bool (*sound_twin)())
        : name(case_name), message(expected), faulty(faulty_twin), sound(sound_twin) {
        all().push_back(this);
    }

    static std::vector<const precondition*>& all() {
        static std::vector<const precondition*> cases;
        return cases;
    }
};

/// Whether the pipeline codes and decodes a small, busy picture of 40 by 12 pels with no error.
template <pelpipe::picture_coder Pipeline>
bool codes() {
    pelpipe::image_for<Pipeline> picture{pelpipe::extent{40, 12}};
    std::uint8_t value = 0;
    for (std::size_t y = 0; y < picture.height(); ++y) {
        for (std::uint8_t& byte : picture.row(y)) {
            byte = value += 37;
        }
    }
    pelpipe::vector_sink sink;
    return pelpipe::encode_to<Pipeline>(picture.view(), sink) &&
           pelpipe::decode<Pipeline>(sink.bytes, picture.size());
}

} // namespace preconditions
