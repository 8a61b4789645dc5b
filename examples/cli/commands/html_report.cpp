#include "comparison.hpp"

#include "base/text.hpp"

namespace pelpipe::cli {
namespace {

constexpr std::string_view page_head = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>pelpipe compare</title>
<style>
:root { color-scheme: light dark; --rule: #8884; --accent: #2a76d2; }
body { font: 15px/1.4 system-ui, sans-serif; max-width: 1100px; margin: 2em auto; padding: 0 1em; }
h2 { margin: 2em 0 0; overflow-wrap: anywhere; white-space: pre-wrap; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }
th, td { padding: .15em .6em; text-align: right; border-bottom: 1px solid var(--rule); }
th:first-child, td:first-child { text-align: left; white-space: nowrap; }
th button { font: inherit; color: inherit; background: none; border: 0; padding: 0; cursor: pointer; }
th[aria-sort=ascending] button::after { content: " \25B2"; }
th[aria-sort=descending] button::after { content: " \25BC"; }
tbody tr:hover { background: var(--rule); }
svg { width: 100%; margin: 1.5em 0; font-size: 12px; fill: currentColor; }
svg circle { fill: var(--accent); }
svg .name { font: 10px monospace; }
svg .middle { text-anchor: middle; }
svg .end { text-anchor: end; }
svg .grid { stroke: var(--rule); }
svg .axis, svg .leader { stroke: #888; }
.pictures { display: grid; grid-template-columns: 1fr 1fr; gap: 1em; align-items: start; }
.original { position: sticky; top: 0; }
figure { margin: 0 0 1em; }
img { display: block; max-width: 100%; outline: 1px solid var(--rule); }
</style>
</head>
<body>
<h1>pelpipe compare</h1>
<p>Bytes count the real stream with its tables. The entropy, in bits a pel, is the measure that the
pipeline's paper uses. Speeds are for one thread. A click on a heading sorts the table.</p>
)";

constexpr std::string_view page_foot = R"(<script>
for (const heading of document.querySelectorAll("th")) {
  heading.addEventListener("click", () => {
    const column = heading.cellIndex, body = heading.closest("table").tBodies[0];
    const rising = heading.getAttribute("aria-sort") !== "ascending";
    for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", rising ? "ascending" : "descending");
    const key = row => {
      const text = row.cells[column].textContent;
      return column === 0 ? text : text === "inf" ? Infinity : Number(text);
    };
    const order = (a, b) => ((key(a) > key(b)) - (key(a) < key(b))) * (rising ? 1 : -1);
    body.append(...[...body.rows].sort(order));
  });
}
</script>
</body>
</html>
)";

std::string html_text(const std::string& text) {
    std::string safe;
    for (const char c : printable(text)) {
        switch (c) {
        case '&':
            safe += "&amp;";
            break;
        case '<':
            safe += "&lt;";
            break;
        case '>':
            safe += "&gt;";
            break;
        case '"':
            safe += "&quot;";
            break;
        default:
            safe += c;
        }
    }
    return safe;
}

std::string base64(byte_span bytes) {
    constexpr std::string_view digits =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string text;
    for (std::size_t i = 0; i < bytes.size(); i += 3) {
        const word group = load_word(bytes, i);
        for (std::size_t digit = 0; digit < 4; ++digit) {
            text += i + digit <= bytes.size() ? digits[(group >> (58 - (6 * digit))) & 63U] : '=';
        }
    }
    return text;
}

std::string html_figure(const char* kind, byte_span png, const std::string& caption) {
    return std::string{"<figure class=\""} + kind + "\"><figcaption>" + caption +
           "</figcaption><img alt=\"" + kind + " picture\" src=\"data:image/png;base64," +
           base64(png) + "\"></figure>\n";
}

std::string html_table(std::span<const score> scores) {
    std::string html = "<div class=\"scroll\"><table>\n<thead><tr>";
    for (const std::string& heading : score_headings()) {
        html += "<th><button>" + heading + "</button></th>";
    }
    html += "</tr></thead>\n<tbody>\n";
    for (const score& row : scores) {
        html += "<tr title=\"" + html_text(std::string{row.chain->source()}) + "\">";
        for (const std::string& cell : row.cells(false)) {
            html += "<td>" + html_text(cell) + "</td>";
        }
        html += "</tr>\n";
    }
    return html + "</tbody>\n</table></div>\n";
}

/// The original stays in view while the decoded pictures scroll past it.
std::string html_pictures(const file_scores& file) {
    std::string exact;
    std::string decoded;
    for (const score& one : file.scores) {
        const std::string name = "<b>" + html_text(std::string{one.chain->name()}) + "</b>";
        if (!one.png.empty()) {
            decoded += html_figure("decoded", one.png,
                                   name + ", " + fixed(one.bits_per_pel(), 3) + " bits/pel, " +
                                       fixed(one.psnr_db(), 1) + " dB");
        } else if (one.error_energy == 0) {
            exact.append(exact.empty() ? "" : ", ").append(name);
        }
    }
    if (!exact.empty()) {
        decoded += html_figure("decoded", file.png, "<b>decoded exactly</b>") + "<p>By " + exact +
                   ".</p>\n";
    }
    return "<div class=\"pictures\">\n" +
           html_figure("original", file.png,
                       file.pages > 1 ? "<b>original</b>, first page" : "<b>original</b>") +
           "<div>\n" + decoded + "</div>\n</div>\n";
}

} // namespace

std::string html_report(std::span<const file_scores> files) {
    std::string html{page_head};
    for (const file_scores& file : files) {
        html += "<section>\n<h2>" + html_text(file.name) + "</h2>\n<p>" + file.summary() + "</p>\n";
        html += html_table(file.scores);
        html += rate_distortion_plot(file.scores);
        html += html_pictures(file) + "</section>\n";
    }
    return html.append(page_foot);
}

} // namespace pelpipe::cli
