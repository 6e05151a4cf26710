#include "script/compiler.hpp"

#include <fmt/format.h>

// NOLINTBEGIN(misc-no-recursion): the parser limits the depth
namespace simfloat::detail {

Program compile(std::shared_ptr<const Syntax> syntax, Symbols& symbols) {
    return Compiler(std::move(syntax), symbols).run();
}

Program Compiler::run() && {
    note_assigned_names(program_.syntax->root);
    for (const Node& node : program_.syntax->root.children) {
        statement(node);
    }
    // Rounding the script's value can fail, and the error then points at its last statement.
    const std::vector<Node>& statements = program_.syntax->root.children;
    emit({.code = Code::stop, .position = statements.empty() ? 0 : statements.back().begin});
    program_.names = symbols_.names;
    return std::move(program_);
}

/// In a loop, a name may be read above the line that assigns it. So all are known from the start.
void Compiler::note_assigned_names(const Node& node) {
    if (node.kind == Kind::assignment || node.kind == Kind::for_loop) {
        register_of(node.text);
    }
    for (const Node& child : node.children) {
        if (node.kind == Kind::for_all && child.kind == Kind::name) {
            register_of(child.text);
        } else if (child.kind >= Kind::block) {
            note_assigned_names(child);
        }
    }
}

void Compiler::statement(const Node& node) {
    reads_.clear();
    switch (node.kind) {
    case Kind::assignment: assign(register_of(node.text), node.children.front()); break;
    case Kind::definition: define(node); break;
    case Kind::print: print(node); break;
    case Kind::for_loop: for_loop(node); break;
    case Kind::while_loop: while_loop(node); break;
    case Kind::branch: branch(node); break;
    case Kind::claim: claim(node); break;
    case Kind::for_all:
    case Kind::where:
    case Kind::assertion:
    case Kind::measure: claim_statement(node); break;
    default:
        if (claim_ != nullptr) {
            fail(node.begin, node.is_condition() ? "to claim this, put assert before it"
                                                 : "this value is not used");
        }
        assign(register_of(unnamed_name), node);
    }
}

void Compiler::nested_block(const Node& block) {
    ++blocks_;
    for (const Node& node : block.children) {
        statement(node);
    }
    --blocks_;
}

void Compiler::define(const Node& node) {
    if (blocks_ > 0) {
        fail(node.begin, "a function cannot be defined inside a loop or an if");
    }
    std::set<std::string_view> parameters;
    for (const Node& parameter : std::span(node.children).first(node.children.size() - 1)) {
        if (!parameters.insert(parameter.text).second) {
            fail(parameter.begin,
                 fmt::format("{} has two parameters named {}", node.text, parameter.text));
        }
    }
    symbols_.functions.insert_or_assign(std::string(node.text),
                                        Symbols::Definition{program_.syntax, &node});
}

void Compiler::assign(Register target, const Node& expression) {
    Register result = value(expression, {});
    if (expression.kind == Kind::name) {
        result = moved(result, Code::copy, expression.begin);
    }
    give_back(result);
    program_.code.back().target = target;
    program_.code.back().is_statement = true;
    if (while_loops_ > 0) {
        dependencies_.push_back({target, reads_});
    }
    if (claim_ != nullptr) {
        if (blocks_ == 0) {
            surely_set_.insert(target);
        }
        changed_.insert(target);
    }
}

void Compiler::print(const Node& node) {
    if (claim_ != nullptr) {
        fail(node.begin, "a claim cannot print; use measure, or replay a case to see its working");
    }
    PrintCode row;
    for (const Node& expression : node.children) {
        row.labels.push_back(program_.source().excerpt(expression.begin, expression.end));
        row.values.push_back(value(expression, {}));
    }
    for (const Register printed : row.values) {
        give_back(printed);
    }
    emit({.code = Code::print,
          .position = node.begin,
          .index = static_cast<std::uint32_t>(program_.prints.size())});
    emit({.code = Code::copy,
          .is_statement = true,
          .position = node.begin,
          .target = register_of(printed_name),
          .operands = {row.values.back()}});
    program_.prints.push_back(std::move(row));
}

// The loop counts in registers of its own, so assigning to the counter does not change its turns.
void Compiler::for_loop(const Node& node) {
    const auto bound = [&](const Node& expression) {
        const Register end = value(expression, Context{}.exact());
        return expression.kind == Kind::name ? moved(end, Code::to_real, expression.begin) : end;
    };
    const Register count = bound(node.children[0]);
    const Register last = bound(node.children[1]);
    const Register counter = register_of(node.text);
    if (while_loops_ > 0) {
        dependencies_.push_back({std::nullopt, reads_});
        dependencies_.push_back({counter, reads_});
    }
    changed_.insert(counter);
    Instruction step{.code = Code::count_from,
                     .position = node.begin,
                     .target = counter,
                     .operands = {count, last}};
    const Jumps if_empty{emit(step)};
    step.code = Code::count_on;
    step.index = here();
    nested_block(node.children[2]);
    emit(step);
    land(if_empty);
    give_back(count);
    give_back(last);
}

Compiler::Jumps Compiler::unless(const Node& test) {
    reads_.clear();
    Jumps jumps;
    condition(test, false, jumps, {});
    if (while_loops_ > 0) {
        dependencies_.push_back({std::nullopt, reads_});
    }
    return jumps;
}

void Compiler::while_loop(const Node& node) {
    const auto watch = static_cast<std::uint32_t>(program_.watches.size());
    program_.watches.emplace_back();
    const std::size_t first_dependency = dependencies_.size();
    ++while_loops_;
    emit({.code = Code::start_watch, .position = node.begin, .index = watch});
    const Address top = here();
    const Jumps exits = unless(node.children[0]);
    emit({.code = Code::watch, .position = node.begin, .index = watch});
    nested_block(node.children[1]);
    emit({.code = Code::jump, .position = node.begin, .index = top});
    land(exits);
    program_.watches[watch] = state_of_loop(first_dependency);
    if (--while_loops_ == 0) {
        dependencies_.clear();
    }
}

// To notice an endless loop, we compare its state from turn to turn. The state is the names that
// the loop changes and that can affect one of its conditions. So a counter that only counts the
// turns does not hide a cycle. If the loop changes no such name, all names count.
std::vector<Register> Compiler::state_of_loop(std::size_t first_dependency) const {
    std::multimap<Register, const Dependency*> assignments;
    std::vector<Register> pending;
    for (const Dependency& dependency : std::span(dependencies_).subspan(first_dependency)) {
        if (dependency.target) {
            assignments.emplace(*dependency.target, &dependency);
        } else {
            pending.insert(pending.end(), dependency.reads.begin(), dependency.reads.end());
        }
    }
    std::set<Register> state;
    while (!pending.empty()) {
        const Register name = pending.back();
        pending.pop_back();
        const auto [first, last] = assignments.equal_range(name);
        if (first != last && state.insert(name).second) {
            std::for_each(first, last, [&](const auto& entry) {
                pending.insert(pending.end(), entry.second->reads.begin(),
                               entry.second->reads.end());
            });
        }
    }
    if (state.empty()) {
        for (const auto& entry : assignments) {
            state.insert(entry.first);
        }
    }
    return {state.begin(), state.end()};
}

void Compiler::branch(const Node& node) {
    Jumps ends;
    for (auto part = node.children.begin(); part != node.children.end(); ++part) {
        const Jumps to_next = part->kind == Kind::block ? Jumps{} : unless(*part++);
        nested_block(*part);
        if (part + 1 != node.children.end()) {
            ends.push_back(emit({.code = Code::jump, .position = node.begin}));
        }
        land(to_next);
    }
    land(ends);
}

}  // namespace simfloat::detail
// NOLINTEND(misc-no-recursion)
