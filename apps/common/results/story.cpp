#include "common/results/story.hpp"

#include "common/plots/gallery.hpp"
#include "common/results/table.hpp"
#include "common/results/verdicts.hpp"

#include <simfloat/arithmetic/text.hpp>
#include <simfloat/theory/accuracy.hpp>

#include <fmt/format.h>

namespace simfloat::app {
namespace {

/// Builds the page, and keeps its plots for saving.
class Story {
public:
    explicit Story(Draw draw) : draw_(std::move(draw)) {}

    void section(std::string title, std::string text) {
        page_.insert(page_.end(), {Heading{std::move(title)}, Paragraph{std::move(text)}});
    }

    void add(Block block) { page_.push_back(std::move(block)); }

    void add(const Plot& plot) {
        plots_.push_back(plot);
        add(draw_ ? Block(Figure{draw_(plot), plot.caption})
                  : Block(Paragraph{"(Not drawn.) " + plot.caption}));
    }

    /// Another command's page, with its headings as plain lines.
    void quote(const Page& page) {
        for (const Block& block : page) {
            const auto* heading = std::get_if<Heading>(&block);
            add(heading != nullptr ? Block(Paragraph{heading->text + ":"}) : block);
        }
    }

    [[nodiscard]] const Page& page() const { return page_; }
    [[nodiscard]] const std::vector<Plot>& plots() const { return plots_; }

private:
    Draw draw_;
    Page page_;
    std::vector<Plot> plots_;
};

void tell_convergence(Story& story, const Arithmetic& ibm) {
    story.section("Floating point is a finite grid",
                  "A floating-point format has finitely many numbers, and they thin out as they "
                  "grow. So a sequence that never rises and cannot fall for ever must come to "
                  "rest. That is the idea of the paper's Theorem 4.");
    story.add(number_line_plot(Arithmetic("radix=2,digits=3,emin=0,emax=2")));
    const DynamicFloat alpha = ibm("2.05");
    Outcome outcome;
    const MeasuredTrace trace = measure_trace(alpha, 1000, [&](const StepVisitor& visit) {
        outcome = converge(ibm, alpha, {}, visit).outcome;
        return outcome.limit;
    });
    story.section(
        "The pivots converge",
        fmt::format("Eliminating a matrix with α on its diagonal and 1 beside it gives the pivots "
                    "u₁ = α, uᵢ₊₁ = α − 1/uᵢ. For |α| > 2 they approach a limit u. At α = 2.05, on "
                    "an IBM 360 in short precision, they stop changing after {} steps, at {}. For "
                    "the stored α, the true limit is {:.10g}.",
                    *outcome.k_stationary, outcome.limit, trace.limit));
    story.add(cobweb_plot(trace));
    story.add(convergence_plot(trace));
    story.section("The paper's table",
                  "The paper bounds the number of steps k from both sides, and tabulates it for "
                  "the IBM 360. Here is that table, recomputed.");
    story.quote(table_output({ibm, Arithmetic(formats::ibm360_long)}, paper_alphas()).page);
    story.add(bounds_plot(ibm));
}

void tell_rounding(Story& story, const Arithmetic& ibm) {
    const Sweep sweep(ibm, {.to = ibm(16)});
    const SweepResult result = sweep.run();
    story.section(
        "Rounding keeps the convergence",
        fmt::format(
            "Theorem 4 says that the rounded sequence also falls steadily to a limit ũ near u. "
            "This run iterated all {} short α between 2 and 16, and found {} violations. With ε = "
            "16⁻⁵, the worst limit has a relative error of {:.3g}ε, at α = {}.",
            with_commas(result.count), with_commas(result.violations), result.worst_error,
            sweep.alpha(*result.worst_index)));
    story.add(limit_error_plot(ibm));
    story.add(distribution_plot(ibm.format(), result));
    story.section(
        "It rests on five rules",
        "The proof assumes five rules about rounded division and subtraction, such as that a "
        "larger number never has a larger reciprocal. Not every arithmetic keeps them.");
    story.add(rules_plot());
    story.section("The verdicts",
                  fmt::format("Some statements are false as the scanned report reads. The lower "
                              "bound of Theorem 3, for one, is too high for {} of the α above.",
                              with_commas(result.k_exact.below_lower)));
    std::vector<Verdict> verdicts;
    for (const Claim& claim : claims()) {
        verdicts.push_back(verify(claim.name, ibm, {.threads = 0}));
    }
    story.quote(verdicts_output({{ibm.format(), verdicts}}).page);
}

void tell_solver(Story& story, const Arithmetic& ibm) {
    story.section("A faster solver",
                  "Once the pivots stop changing, a solver need not compute or store more of them. "
                  "These operations were counted while solving with 4 on the diagonal and 1 beside "
                  "it, in IBM short.");
    Table table{{"n", "k", "operations", "usual LU, 8n − 7"}};
    for (const std::size_t n : {100U, 1000U, 10'000U}) {
        const ToeplitzMatrix<DynamicFloat> matrix{ibm(4), ibm(1)};
        const std::vector<DynamicFloat> d(n, ibm(1));
        const auto [report, operations] = count_operations(ibm, matrix, d);
        table.rows.push_back(
            {with_commas(n), report.k, with_commas(operations), with_commas(8 * n - 7)});
    }
    story.add(table);
}

}  // namespace

ToldStory tell_story(std::string_view version, const Page& preface, const Draw& draw) {
    Story story(draw);
    story.add(Paragraph{fmt::format(
        "In 1972 Michael Malcolm and John Palmer showed how to solve tridiagonal systems with "
        "constant diagonals in fewer operations, because their LU factors converge (Stanford "
        "report STAN-CS-72-323). simfloat {} computed every figure on this page in one run.",
        version)});
    story.quote(preface);
    const Arithmetic ibm(formats::ibm360_short);
    tell_convergence(story, ibm);
    tell_rounding(story, ibm);
    tell_solver(story, ibm);
    return {"A recurrence that stops, and the solver it gives", story.page(), story.plots()};
}

}  // namespace simfloat::app
