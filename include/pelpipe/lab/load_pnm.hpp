#pragma once

#include <pelpipe/io/pnm.hpp>

#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace pelpipe {

namespace detail {

inline error file_error(int cause) noexcept {
    switch (cause) {
    case ENOENT:
        return {errc::invalid_argument, "there is no such file"};
    case EACCES:
        return {errc::invalid_argument, "there is no permission to read the file"};
    case EISDIR:
        return {errc::invalid_argument, "it is a folder"};
    default:
        return {errc::invalid_argument, "the file cannot be read"};
    }
}

/// Stops after the first block of a file that is no PNM, however long it is.
inline result<std::vector<std::uint8_t>> pnm_file_bytes(const std::string& path) {
    struct closer {
        void operator()(std::FILE* open) const noexcept { std::fclose(open); }
    };
    const std::unique_ptr<std::FILE, closer> file{std::fopen(path.c_str(), "rb")};
    if (!file) {
        return file_error(errno);
    }
    constexpr std::size_t block = std::size_t{1} << 16;
    std::vector<std::uint8_t> bytes;
    do {
        const std::size_t held = bytes.size();
        bytes.resize(held + block);
        bytes.resize(held + std::fread(&bytes[held], 1, block, file.get()));
        if (std::ferror(file.get()) != 0) {
            return file_error(errno);
        }
    } while (std::feof(file.get()) == 0 && is_pnm(bytes));
    if (bytes.empty()) {
        return error{errc::truncated, "the file is empty"};
    }
    return bytes;
}

} // namespace detail

/// All the pictures of a PBM, PGM, PPM or PAM file, as `read_pnm` gives them.
inline result<std::vector<any_image>> load_pnm(const std::string& path,
                                               const limits& allowed = {}) {
    const result<std::vector<std::uint8_t>> bytes = detail::pnm_file_bytes(path);
    if (!bytes) {
        return bytes.error();
    }
    std::vector<any_image> pictures;
    for (std::span<const std::uint8_t> rest = *bytes; !rest.empty();) {
        if (!pictures.empty() && !is_pnm(rest)) {
            return error{errc::bad_header, "a picture is followed by data that is no picture"};
        }
        result<pnm_picture> picture = read_pnm(rest, allowed);
        if (!picture) {
            return picture.error();
        }
        rest = rest.subspan(picture->bytes_read);
        pictures.push_back(std::move(picture->image));
    }
    return pictures;
}

} // namespace pelpipe
