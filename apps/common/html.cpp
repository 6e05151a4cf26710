#include "common/page.hpp"

#include <fmt/format.h>

#include <array>

namespace simfloat::app {
namespace {

constexpr std::string_view style_sheet = R"(
body { font: 17px/1.55 Georgia, serif; color: #1a1a1a; background: #fff; max-width: 50rem;
       margin: 0 auto; padding: 1rem 1rem 4rem; overflow-wrap: break-word; }
h1, h2, table, figcaption { font-family: system-ui, sans-serif; }
h1 { font-size: 1.8rem; line-height: 1.2; }
h2 { font-size: 1.25rem; line-height: 1.3; margin-top: 2.4rem; }
.scrolls, pre { overflow-x: auto; margin: 1rem 0; }
/* A shadow shows at each edge that has more behind it. The white scrolls along, and covers it. */
.scrolls { background: linear-gradient(to right, #fff 50%, #fff0) left / 3rem 100% no-repeat local,
                       linear-gradient(to left, #fff 50%, #fff0) right / 3rem 100% no-repeat local,
                       linear-gradient(to right, #0006, #0000) left / 1rem 100% no-repeat,
                       linear-gradient(to left, #0006, #0000) right / 1rem 100% no-repeat; }
pre { font-size: 0.8rem; white-space: pre-wrap; background: #f5f5f5; padding: 0.6rem; }
table { border-collapse: collapse; font-size: 0.85rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.2rem 0.6rem; text-align: left; vertical-align: top; border-bottom: 1px solid #ddd; }
th { border-bottom: 2px solid #888; }
th { white-space: nowrap; }
.number { text-align: right; }
.good { color: #1a1a1a; } .bad { color: #b34700; font-weight: bold; } .note { color: #7a5200; }
@media (max-width: 32rem) { table { font-size: 0.75rem; } th, td { padding: 0.2rem 0.3rem; } }
figure { margin: 1.5rem 0; }
img { display: block; width: 100%; max-width: 32rem; height: auto; }
figcaption { font-size: 0.85rem; color: #444; max-width: 38rem; }
)";

std::string escaped(std::string_view text) {
    std::string html;
    for (const char c : text) {
        const bool is_special = std::string_view("&<>\"'").find(c) != std::string_view::npos;
        html += is_special ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
    }
    return html;
}

struct HtmlRenderer {
    std::string operator()(const Heading& heading) const {
        return fmt::format("<h2>{}</h2>\n", escaped(heading.text));
    }
    std::string operator()(const Paragraph& paragraph) const {
        return fmt::format("<p>{}</p>\n", escaped(paragraph.text));
    }
    std::string operator()(const Listing& listing) const {
        return fmt::format("<pre>{}</pre>\n", escaped(listing.text));
    }

    /// As an image, each drawing keeps its own element names.
    std::string operator()(const Figure& figure) const {
        return fmt::format(
            "<figure><img alt=\"{0}\" "
            "src=\"data:image/svg+xml;base64,{1}\">\n<figcaption>{0}</figcaption></figure>\n",
            escaped(figure.caption), base64(figure.svg));
    }

    std::string operator()(const Table& table) const {
        constexpr std::array<std::string_view, 4> tones{"plain", "good", "bad", "note"};
        std::size_t columns = table.header.size();
        for (const auto& row : table.rows) {
            columns = std::max(columns, row.size());
        }
        const auto row_of = [&](std::string_view tag, std::vector<Cell> cells) {
            cells.resize(columns, Cell(""));
            std::string html = "<tr>";
            for (std::size_t column = 0; column < cells.size(); ++column) {
                html += fmt::format("<{0} class=\"{1}{2}\">{3}</{0}>", tag,
                                    tones.at(static_cast<std::size_t>(cells[column].tone)),
                                    table.holds_numbers(column) ? " number" : "",
                                    escaped(cells[column].text));
            }
            return html + "</tr>\n";
        };
        std::string html =
            table.header.empty() ? "" : row_of("th", {table.header.begin(), table.header.end()});
        for (const auto& row : table.rows) {
            html += row_of("td", row);
        }
        return fmt::format("<div class=\"scrolls\"><table>\n{}</table></div>\n", html);
    }

    static std::string base64(std::string_view bytes) {
        constexpr std::string_view alphabet =
            "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
        std::string text;
        for (std::size_t start = 0; start < bytes.size(); start += 3) {
            const std::string_view group = bytes.substr(start, 3);
            std::size_t bits = 0;
            for (std::size_t i = 0; i < 3; ++i) {
                bits = bits << 8U | (i < group.size() ? static_cast<unsigned char>(group[i]) : 0U);
            }
            for (std::size_t i = 0; i < 4; ++i) {
                text += i <= group.size() ? alphabet[bits >> (18 - 6 * i) & 63U] : '=';
            }
        }
        return text;
    }
};

}  // namespace

std::string to_html_fragment(const Page& page) {
    std::string body;
    for (const Block& block : page) {
        body += std::visit(HtmlRenderer{}, block);
    }
    return body;
}

std::string to_html(const std::string& title, const Page& page) {
    return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{0}</title>
<style>{1}</style>
</head>
<body>
<h1>{0}</h1>
{2}</body>
</html>
)",
                       escaped(title), style_sheet, to_html_fragment(page));
}

}  // namespace simfloat::app
