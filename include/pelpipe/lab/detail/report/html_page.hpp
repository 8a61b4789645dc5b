#pragma once

#include <string_view>

// The parts of a report that never change.
namespace pelpipe::detail::report {

inline constexpr std::string_view page_head = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Pipelines compared</title>
<style>
:root { color-scheme: light dark; --rule: #8884; }
body { font: 15px/1.4 system-ui, sans-serif; max-width: 1100px; margin: 1em auto; padding: 0 1em; }
h1 { font-size: 1.5em; margin: 0; }
h2, h3 { font-size: 1.2em; margin: 1em 0 0; white-space: pre-wrap; }
h2, h3, nav, figcaption, .failure { overflow-wrap: anywhere; }
h2 + p, h3 + p { margin: 0 0 .5em; }
section + section { margin-top: 3em; }
nav a { margin-right: 1em; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }
th, td { padding: .15em .6em; text-align: right; border-bottom: 1px solid var(--rule); }
th:first-child, td:first-child { text-align: left; white-space: nowrap; }
th button { font: inherit; color: inherit; background: none; border: 0; padding: 0; cursor: pointer; }
th[aria-sort=ascending] button::after { content: " \25B2"; }
th[aria-sort=descending] button::after { content: " \25BC"; }
tbody tr:hover { background: var(--rule); }
svg { display: block; width: 100%; min-width: 760px; margin: 0 0 1em; }
svg:has(.mark:hover) .mark:not(:hover) { opacity: .25; }
.failure { color: #d01c1c; }
.pictures { display: grid; grid-template-columns: 1fr 1fr; gap: 1em; align-items: start; }
.original { position: sticky; top: 0; }
figure { margin: 0 0 1em; }
img { display: block; max-width: 100%; outline: 1px solid var(--rule); }
</style>
</head>
<body>
<h1>Pipelines compared</h1>
)";

inline constexpr std::string_view table_note =
    R"(<p>A ring marks the Pareto front: no other pipeline of the plot is as good in both ways and
better in one. Point at a mark for its figures. Bytes count the real stream with its tables. The
entropy, in bits a pel, is the measure that the pipeline's paper uses. Speeds are for one thread.
A click on a heading sorts the table.</p>
)";

inline constexpr std::string_view page_foot = R"(<script>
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

} // namespace pelpipe::detail::report
