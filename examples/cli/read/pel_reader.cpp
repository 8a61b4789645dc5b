#include "reader.hpp"

#include "base/failure.hpp"

#include <catalogue.hpp>
#include <pelpipe/io/pel.hpp>

namespace pelpipe::cli {
namespace {

stored_page stored_pel_page(const pel_page& coded, const limits& allowed) {
    const any_pipeline* const chain = find_pipeline(catalogue(), coded.pipeline);
    const std::string name{coded.pipeline};
    return {.coding = "pipeline " + name + ", " + counted(coded.stream.size(), "byte"),
            .size = coded.size,
            .bits_per_pel = chain != nullptr && chain->input() == picture_type::bilevel ? 1U : 8U,
            .decode = [=] {
                if (chain == nullptr) {
                    throw failure("this program has no pipeline named '" + name + "'");
                }
                return page{checked(decode_pel_page(coded, catalogue(), allowed)),
                            coded.resolution};
            }};
}

} // namespace

void read_pel_file(const read_context& file) {
    pel_reader reader{file.bytes};
    for (bool more = true; more;) {
        const result<std::optional<pel_page>> coded = reader.next();
        stored_page stored;
        if (coded) {
            const std::optional<pel_page>& found = *coded;
            if (!found) {
                return;
            }
            stored = stored_pel_page(*found, file.wanted.limits);
        } else if (coded.error().code == errc::bad_checksum) {
            stored = unreadable_page(coded.error().message);
        } else {
            throw failure(coded.error().message);
        }
        stored.progress =
            static_cast<double>(reader.bytes_read()) / static_cast<double>(file.bytes.size());
        more = file.found(std::move(stored));
    }
}

} // namespace pelpipe::cli
