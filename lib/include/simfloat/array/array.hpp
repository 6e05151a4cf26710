// Packed arrays of numbers of one arithmetic. They have no shape: a matrix lies row after row.
#pragma once

#include <simfloat/arithmetic/dynamic_float.hpp>

#include <cstddef>
#include <memory>
#include <span>

namespace simfloat {

/// The bytes that an array takes for each element: 1, 2, 4, or a multiple of 8.
std::size_t item_size(const Arithmetic& arithmetic);

/// The elements of an Array, or of storage that was copied from one. It does not own them.
class ArrayView {
public:
    /// Throws InputError unless the storage holds a whole number of elements. Bytes that no Array
    /// could have written read as NaN.
    ArrayView(const Arithmetic& arithmetic, std::span<const std::byte> storage);

    [[nodiscard]] const Arithmetic& arithmetic() const { return arithmetic_; }
    [[nodiscard]] std::size_t size() const { return storage_.size() / item_size_; }

    /// docs/arrays.md gives the layout. It is not the format's own encoding: `encode` gives that.
    [[nodiscard]] std::span<const std::byte> storage() const { return storage_; }

    // Both throw InputError beyond the end.
    DynamicFloat operator[](std::size_t index) const;
    [[nodiscard]] ArrayView subview(std::size_t first, std::size_t count) const;

private:
    friend class Array;

    ArrayView(const Arithmetic& arithmetic, std::span<const std::byte> storage, std::size_t item)
        : arithmetic_(arithmetic), storage_(storage), item_size_(item) {}

    Arithmetic arithmetic_;
    std::span<const std::byte> storage_;
    std::size_t item_size_;
};

/// Whatever makes an array throws Trap if an element traps, and then gives no result.
///
/// In a stochastic arithmetic, element i of a result takes the draw i places further on in the
/// thread's stream, whether it needs it or not. The stream then moves on by the result's size.
class Array {
public:
    /// Zeros.
    Array(const Arithmetic& arithmetic, std::size_t size);

    // Each of these rounds every element once.
    Array(const Arithmetic& arithmetic, std::span<const double> values);
    Array(const Arithmetic& arithmetic, std::span<const DynamicFloat> values);
    Array(const Arithmetic& arithmetic, const ArrayView& values);

    /// One element, which as an operand stands for any number of them.
    explicit Array(const DynamicFloat& x);

    Array(const Array& other);
    Array(Array&& other) noexcept;  ///< leaves `other` empty
    Array& operator=(Array other) noexcept;
    ~Array() = default;

    operator ArrayView() const { return {arithmetic_, storage(), item_size_}; }

    [[nodiscard]] const Arithmetic& arithmetic() const { return arithmetic_; }
    [[nodiscard]] std::size_t size() const { return ArrayView(*this).size(); }
    [[nodiscard]] std::span<const std::byte> storage() const { return {bytes_.get(), byte_count_}; }
    [[nodiscard]] std::span<std::byte> storage() { return {bytes_.get(), byte_count_}; }

    // Both throw InputError beyond the end.
    DynamicFloat operator[](std::size_t index) const { return ArrayView(*this)[index]; }
    /// Rounds x once, if it has another arithmetic.
    void set(std::size_t index, const DynamicFloat& x);

private:
    friend struct detail::Access;

    /// The library fills such an array at once, so clearing it first would only cost time.
    struct Unfilled {
        Arithmetic arithmetic;
        std::size_t size;
    };
    explicit Array(const Unfilled& plan);

    Arithmetic arithmetic_;
    std::size_t item_size_;
    std::size_t byte_count_;
    std::unique_ptr<std::byte[]> bytes_;  // NOLINT(modernize-avoid-c-arrays)
};

/// Rounds each element to the nearest `double`. Throws InputError unless the sizes are equal.
void to_doubles(const ArrayView& x, std::span<double> out);

}  // namespace simfloat
