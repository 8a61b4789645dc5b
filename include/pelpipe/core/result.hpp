#pragma once

#include <pelpipe/core/error.hpp>

#include <cstdlib>
#include <optional>
#include <type_traits>
#include <utility>

namespace pelpipe {

/// A value or an `error`, with the member names of `std::expected`.
/// Asking a failed result for its value aborts.
template <class T>
    requires std::is_void_v<T> || std::is_object_v<T>
class [[nodiscard]] result {
public:
    constexpr result(T&& held) : value_(std::move(held)) {}
    constexpr result(const T& held) : value_(held) {}
    constexpr result(const pelpipe::error& failure) noexcept : error_(failure) {}

    [[nodiscard]] constexpr bool has_value() const noexcept { return value_.has_value(); }
    constexpr explicit operator bool() const noexcept { return has_value(); }
    [[nodiscard]] constexpr const pelpipe::error& error() const noexcept { return error_; }

    [[nodiscard]] constexpr T& value() & noexcept { return checked(value_); }
    [[nodiscard]] constexpr const T& value() const& noexcept { return checked(value_); }
    [[nodiscard]] constexpr T value() && { return std::move(value()); }

    constexpr T& operator*() & noexcept { return value(); }
    constexpr const T& operator*() const& noexcept { return value(); }
    constexpr T operator*() && { return std::move(value()); }
    constexpr T* operator->() noexcept { return &value(); }
    constexpr const T* operator->() const noexcept { return &value(); }

private:
    static constexpr auto& checked(auto& held) noexcept {
        if (!held.has_value()) {
            std::abort();
        }
        return *held;
    }

    std::optional<T> value_;
    pelpipe::error error_;
};

template <>
class [[nodiscard]] result<void> {
public:
    constexpr result() noexcept = default;
    constexpr result(const pelpipe::error& failure) noexcept : error_(failure), failed_(true) {}

    [[nodiscard]] constexpr bool has_value() const noexcept { return !failed_; }
    constexpr explicit operator bool() const noexcept { return has_value(); }
    [[nodiscard]] constexpr const pelpipe::error& error() const noexcept { return error_; }

private:
    pelpipe::error error_;
    bool failed_ = false;
};

/// Success, which is `status{}`, or an `error`.
using status = result<void>;

} // namespace pelpipe
