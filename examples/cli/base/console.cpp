#include "console.hpp"
#include "text.hpp"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>

namespace pelpipe::cli {

console::console()
    : next_drawing_(std::chrono::steady_clock::now() + std::chrono::milliseconds{400}),
      terminal_(isatty(STDERR_FILENO) != 0) {}

console::~console() { clear_bar(); }

void console::note(const std::string& text) {
    if (!quiet_ && notes_.insert(text).second) {
        say(text);
    }
}

void console::warn(const std::string& text) {
    outcome_ = outcome_ == exit_status::done ? exit_status::damaged : outcome_;
    say("warning: " + text);
}

void console::fail(const std::string& text) {
    outcome_ = exit_status::failed;
    say(text);
}

void console::progress(double fraction, const std::string& label) {
    const auto now = std::chrono::steady_clock::now();
    if (!terminal_ || quiet_ || now < next_drawing_) {
        return;
    }
    next_drawing_ = now + std::chrono::milliseconds{100};
    constexpr std::size_t cells = 30;
    fraction = std::clamp(fraction, 0.0, 1.0);
    std::string bar(static_cast<std::size_t>(fraction * cells), '#');
    bar.resize(cells, '.');
    std::fprintf(stderr, "\r[%s] %3.0f%% %.40s\033[K", bar.c_str(), 100 * fraction,
                 printable(label).c_str());
    bar_shown_ = true;
}

void console::print(std::string_view text) {
    clear_bar();
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() ||
        std::fflush(stdout) != 0) {
        throw failure(std::string{"cannot write to standard output: "} + std::strerror(errno));
    }
}

void console::say(const std::string& text) {
    clear_bar();
    std::fprintf(stderr, "pelpipe: %s\n", printable(text).c_str());
}

void console::clear_bar() {
    if (std::exchange(bar_shown_, false)) {
        std::fputs("\r\033[K", stderr);
    }
}

} // namespace pelpipe::cli
