#pragma once

#include "failure.hpp"

#include <chrono>
#include <set>
#include <string>
#include <string_view>

namespace pelpipe::cli {

/// Standard error: messages, and a progress bar if it is a terminal. For one thread.
class console {
public:
    console();
    console(const console&) = delete;
    console& operator=(const console&) = delete;
    ~console();

    void set_quiet(bool quiet) { quiet_ = quiet; }

    /// Something that the user should know. The same note is given only once.
    void note(const std::string& text);
    /// The output is not all that a viewer of the input shows. --quiet does not hide this.
    void warn(const std::string& text);
    void fail(const std::string& text);

    /// The bar appears once the work has taken long enough to need one.
    void progress(double fraction, const std::string& label);

    /// Prints on standard output, clear of the bar.
    void print(std::string_view text);

    /// The worst that has been reported.
    [[nodiscard]] exit_status outcome() const { return outcome_; }

private:
    void say(const std::string& text);
    void clear_bar();

    std::set<std::string> notes_;
    std::chrono::steady_clock::time_point next_drawing_;
    exit_status outcome_ = exit_status::done;
    bool terminal_;
    bool quiet_ = false;
    bool bar_shown_ = false;
};

} // namespace pelpipe::cli
