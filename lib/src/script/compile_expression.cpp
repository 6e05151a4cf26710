#include "arithmetic/real.hpp"
#include "script/compiler.hpp"

#include <simfloat/arithmetic/detail/literal.hpp>
#include <simfloat/arithmetic/detail/messages.hpp>
#include <simfloat/script/script.hpp>

#include <fmt/format.h>

// NOLINTBEGIN(misc-no-recursion): `value` and the parser limit the depth
namespace simfloat::detail {
namespace {

std::uint8_t outcomes_of(std::string_view relation) {
    const bool is_unequal = relation == "!=";
    return static_cast<std::uint8_t>(
        (is_unequal || relation.starts_with('<') ? Instruction::less : 0) |
        (is_unequal || relation.starts_with('>') ? Instruction::greater : 0) |
        (!is_unequal && relation.ends_with('=') ? Instruction::equal : 0) |
        (is_unequal ? Instruction::unordered : 0));
}

Shortcut shortcut_for(const Function& function) {
    constexpr std::array shortcuts{Shortcut::add, Shortcut::subtract, Shortcut::multiply,
                                   Shortcut::divide};
    if (function.is_operator() && function.arity == 2) {
        return shortcuts.at(std::string_view("+-*/").find(function.name));
    }
    return function.name == "abs" ? Shortcut::abs : Shortcut::none;
}

std::string wrong_count(std::string_view name, std::size_t expected, std::size_t given) {
    return fmt::format("{} takes {} argument{}, not {}", name, expected, expected == 1 ? "" : "s",
                       given);
}

LiteralText text_of(const Node& node) {
    if (node.kind != Node::Kind::scaled) {
        return {node.kind == Node::Kind::bits ? Operation::Kind::bits : Operation::Kind::literal,
                std::string(node.text)};
    }
    const Literal exponent = scan_literal(node.children[1].text);
    std::int64_t size = 0;
    for (const char digit : exponent.whole) {
        size = std::min(10 * size + (digit - '0'), far_exponent);
    }
    return {Operation::Kind::scaled,
            fmt::format("{}, {}", node.children[0].text, exponent.negative ? -size : size)};
}

}  // namespace

Compiler::Context Compiler::Context::exact() const {
    Context inner = *this;
    inner.is_exact = true;
    return inner;
}

Address Compiler::emit(const Instruction& instruction) {
    if (program_.code.size() == most_instructions) {
        throw LimitError(program_.source().locate(
            instruction.position,
            fmt::format(
                "with its functions written out, the script exceeds the limit of {} operations",
                most_instructions)));
    }
    program_.code.push_back(instruction);
    return here() - 1;
}

void Compiler::land(const Jumps& jumps) {
    for (const Address jump : jumps) {
        program_.code[jump].index = here();
    }
}

Register Symbols::register_of(std::string_view name) {
    const auto [entry, is_new] = registers.emplace(name, names.size());
    if (is_new) {
        names.emplace_back(name);
    }
    return entry->second;
}

Register Compiler::borrow() {
    if (symbols_.spare.empty()) {
        symbols_.spare.push_back(static_cast<Register>(symbols_.names.size()));
        symbols_.names.emplace_back();
    }
    const Register intermediate = symbols_.spare.back();
    symbols_.spare.pop_back();
    holds_.resize(symbols_.names.size());
    holds_[intermediate] = 1;
    return intermediate;
}

void Compiler::give_back(Register intermediate) {
    if (symbols_.names[intermediate].empty() && --holds_[intermediate] == 0) {
        symbols_.spare.push_back(intermediate);
    }
}

Register Compiler::moved(Register source, Code code, Position position) {
    give_back(source);
    const Register target = borrow();
    emit({.code = code, .position = position, .target = target, .operands = {source}});
    return target;
}

Register Compiler::value(const Node& node, const Context& context) {
    const Position position = context.call_site.value_or(node.begin);
    Context inner = context;
    if (++inner.depth > most_depth) {
        throw LimitError(program_.source().locate(
            position, fmt::format("calls nest beyond the limit of {} levels", most_depth)));
    }
    if (!node.is_number()) {
        fail(position, "this is a condition, and a number is needed here");
    }
    if (node.kind == Kind::name || node.kind == Kind::call) {
        return node.kind == Kind::name ? read(node, inner) : call(node, inner);
    }
    if (node.kind != Kind::chain) {
        return literal(node, inner);
    }
    Register result = value(node.children.front(), inner);
    for (const Node& operand : std::span(node.children).subspan(1)) {
        result = apply(operand.link, {result, value(operand, inner)}, operand.link_position, inner);
    }
    return result;
}

Register Compiler::literal(const Node& node, const Context& context) {
    const auto [entry, is_new] = literal_indexes_.emplace(text_of(node), program_.literals.size());
    if (is_new) {
        program_.literals.push_back(entry->first);
    }
    const Register target = borrow();
    emit({.code = context.is_exact ? Code::exact_literal : Code::literal,
          .position = context.call_site.value_or(node.begin),
          .target = target,
          .index = entry->second});
    return target;
}

Register Compiler::read(const Node& node, const Context& context) {
    for (std::size_t i = 0; context.function != nullptr && i < context.arguments->size(); ++i) {
        if (context.function->children[i].text == node.text) {
            const Register argument = (*context.arguments)[i];
            if (symbols_.names[argument].empty()) {
                ++holds_[argument];
            }
            return argument;
        }
    }
    std::vector<std::string_view> known(constant_names().begin(), constant_names().end());
    if (!symbols_.registers.contains(node.text) &&
        std::find(known.begin(), known.end(), node.text) == known.end()) {
        for (const auto& entry : symbols_.registers) {
            known.emplace_back(entry.first);
        }
        const bool is_function = is_built_in(node.text) || symbols_.functions.contains(node.text);
        fail(context.call_site.value_or(node.text_position),
             fmt::format("{} has no value{}", quote(node.text),
                         is_function ? "; to call that function, give it arguments in parentheses"
                                     : suggestion(node.text, known)));
    }
    const Register name = register_of(node.text);
    reads_.push_back(name);
    if (claim_ != nullptr && !surely_set_.contains(name)) {
        read_early_.insert(name);
    }
    return name;
}

Register Compiler::call(const Node& node, const Context& context) {
    if (const auto own = symbols_.functions.find(node.text); own != symbols_.functions.end()) {
        // The limit on the depth protects the C++ stack. Replacing a call by the function's code
        // uses as much stack as three levels of nesting.
        Context deeper = context;
        deeper.depth += 2;
        return expand(node, own->second, deeper);
    }
    if (node.text == "exact") {
        if (node.children.size() != 1) {
            fail(context.call_site.value_or(node.text_position),
                 wrong_count(node.text, 1, node.children.size()));
        }
        const Register result = value(node.children.front(), context.exact());
        return node.children.front().kind != Kind::name
                   ? result
                   : moved(result, Code::to_real, context.call_site.value_or(node.begin));
    }
    std::vector<Register> operands;
    for (const Node& argument : node.children) {
        operands.push_back(value(argument, context));
    }
    return apply(node.text == "^" ? "pow" : node.text, operands, node.text_position, context);
}

Register Compiler::expand(const Node& node, const Symbols::Definition& definition,
                          const Context& context) {
    const Position position = context.call_site.value_or(node.text_position);
    const Node& function = *definition.node;
    if (node.children.size() + 1 != function.children.size()) {
        fail(position, wrong_count(node.text, function.children.size() - 1, node.children.size()));
    }
    for (const Context* outer = &context; outer != nullptr; outer = outer->caller) {
        if (outer->function == &function) {
            throw LimitError(program_.source().locate(
                position,
                fmt::format(
                    "{} calls itself, and functions are limited to no recursion; use a loop",
                    node.text)));
        }
    }
    std::vector<Register> arguments;
    for (const Node& argument : node.children) {
        arguments.push_back(value(argument, context));
    }
    const bool is_foreign = context.call_site || definition.syntax != program_.syntax;
    const Register result = value(function.children.back(),
                                  {context.is_exact, context.depth, &function, &arguments, &context,
                                   is_foreign ? std::optional(position) : std::nullopt});
    for (const Register argument : arguments) {
        give_back(argument);
    }
    // Even a function that only passes a value on costs an instruction, which bounds the work.
    return function.children.back().kind != Kind::name
               ? result
               : moved(result, context.is_exact ? Code::to_real : Code::copy, position);
}

Register Compiler::apply(std::string_view name, const std::vector<Register>& operands,
                         Position position, const Context& context) {
    position = context.call_site.value_or(position);
    const Function* function = find_function(name, operands.size());
    if (function == nullptr) {
        if (const Function* other = find_function(name)) {
            fail(position, wrong_count(name, other->arity, operands.size()));
        }
        std::vector<std::string_view> known = function_names();
        known.insert(known.end(), {"exact", "bits", "num"});
        for (const auto& entry : symbols_.functions) {
            known.emplace_back(entry.first);
        }
        fail(position, unknown_name("function", name, known));
    }
    for (const Register operand : operands) {
        give_back(operand);
    }
    const Register target = borrow();
    emit(
        {.code = context.is_exact || function->rounded == nullptr ? Code::apply_exact : Code::apply,
         .shortcut = shortcut_for(*function),
         .position = position,
         .target = target,
         .operands = {operands.front(), operands[operands.size() / 2], operands.back()},
         .function = function});
    return target;
}

void Compiler::condition(const Node& node, bool when, Jumps& jumps, const Context& context) {
    if (node.kind == Kind::call && node.text == "exact" && node.children.size() == 1) {
        condition(node.children.front(), when, jumps, context.exact());
    } else if (!node.is_condition()) {
        fail(node.begin, "this is a number, and a condition such as x != 0 is needed here");
    } else if (node.kind == Kind::negation) {
        condition(node.children.front(), !when, jumps, context);
    } else if (node.kind == Kind::comparison) {
        comparison(node, when, jumps, context);
    } else {
        // One true part settles an `or`, and one false part an `and`.
        const bool settling = node.kind == Kind::any_of;
        Jumps past;
        for (const Node& part : node.children) {
            const bool jumps_out = when == settling || &part == &node.children.back();
            condition(part, jumps_out ? when : settling, jumps_out ? jumps : past, context);
        }
        land(past);
    }
}

/// a < b < c is a < b and b < c, with b computed once.
void Compiler::comparison(const Node& node, bool when, Jumps& jumps, const Context& context) {
    Jumps past;
    Register left = value(node.children.front(), context);
    for (const Node& operand : std::span(node.children).subspan(1)) {
        const Register right = value(operand, context);
        const bool jumps_out = !when || &operand == &node.children.back();
        compare(left, operand.link, right, jumps_out && when, jumps_out ? jumps : past,
                operand.link_position);
        give_back(std::exchange(left, right));
    }
    give_back(left);
    land(past);
}

void Compiler::compare(Register a, std::string_view relation, Register b, bool when, Jumps& jumps,
                       Position position) {
    const std::uint8_t outcomes = outcomes_of(relation);
    jumps.push_back(emit({.code = Code::jump_if,
                          .outcomes = static_cast<std::uint8_t>(when ? outcomes : ~outcomes),
                          .position = position,
                          .operands = {a, b}}));
}

}  // namespace simfloat::detail
// NOLINTEND(misc-no-recursion)
