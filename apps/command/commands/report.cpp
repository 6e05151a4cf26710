#include "command/commands/shared.hpp"
#include "command/files/file_io.hpp"
#include "command/system/gnuplot.hpp"
#include "command/system/terminal.hpp"
#include "common/results/story.hpp"

#include <fmt/format.h>

#include <filesystem>

namespace simfloat::app {
namespace {

/// Both in a build and once installed, the explorer lies at this place beside the command.
void write_explorer(const std::string& path) {
    const std::filesystem::path built =
        std::filesystem::read_symlink("/proc/self/exe").parent_path().parent_path() /
        "share/simfloat/explorer.html";
    if (!std::filesystem::exists(built)) {
        throw InputError("this build has no explorer; in a checkout, apps/web/build makes it");
    }
    replace_file(path, read_file(built));
    notify(fmt::format("wrote {}", path));
}

void write_story(const Arguments& arguments) {
    const std::string path = *arguments.text("output");
    require_replaceable(path);
    const auto directory = arguments.text("plots");
    const auto plot_path = [&](const std::string& name) {
        return fmt::format("{}/{}.{}", *directory, name,
                           arguments.text("plot-format").value_or("svg"));
    };
    const bool can_draw = has_gnuplot();
    if (directory && !can_draw) {
        throw InputError(gnuplot_advice);
    }
    if (directory) {
        std::filesystem::create_directories(*directory);
    }
    Page preface;
    Draw draw_svg = [](const Plot& plot) { return draw(plot, ".svg"); };
    if (!can_draw) {
        preface.emplace_back(Paragraph{gnuplot_advice});
        draw_svg = nullptr;
        notify(gnuplot_advice);
    }
    const ToldStory story = tell_story(program_version, preface, draw_svg);
    replace_file(path, to_html(story.title, story.page));
    for (const Plot& plot : directory ? story.plots : std::vector<Plot>{}) {
        save_plot(plot, plot_path(plot.name));
    }
    notify(fmt::format("wrote {}", path));
}

int run_report(const Arguments& arguments) {
    if (!arguments.has("output") && (!arguments.has("explorer") || arguments.has("plots"))) {
        throw InputError("--output is required, unless you ask only for --explorer");
    }
    if (const auto path = arguments.text("explorer")) {
        write_explorer(*path);
    }
    if (arguments.has("output")) {
        write_story(arguments);
    }
    return exit_success;
}

}  // namespace

Command report_command() {
    return {
        "report",
        "write the paper's story as one HTML page, or the explorer",
        "Writes one self-contained HTML page that tells the paper's story from results computed in "
        "this run. The plots need gnuplot; without it the page keeps its text and tables.",
        {{.name = "output", .value = "FILE", .help = "the page to write", .letter = 'o'},
         {"explorer", "FILE",
          "write the explorer: one offline page for trying any arithmetic in a browser"},
         {"plots", "DIR", "also save each plot there, with its points as CSV"},
         {.name = "plot-format",
          .value = "F",
          .help = "the format of the saved plots (default: svg)",
          .choices = {"svg", "pdf"}}},
        {"simfloat report --output report.html",
         "simfloat report --output report.html --plots figures --plot-format pdf"},
        run_report};
}

}  // namespace simfloat::app
