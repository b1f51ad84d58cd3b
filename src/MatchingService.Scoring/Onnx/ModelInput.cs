using MatchingService.Core;
using MatchingService.Scoring.Features;
using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;

namespace MatchingService.Scoring.Onnx;

/// <summary>One input of a model and the columns of a feature row that feed it.</summary>
/// <param name="Columns">Empty for an input that the probability does not depend on, such as ML.NET's label.</param>
/// <param name="Shape">As declared: −1 where any size will do.</param>
internal sealed record ModelInput(string Name, TensorElementType Type, int[] Shape, int[] Columns)
{
    /// <summary>How many rows the model insists on at a time, if it does.</summary>
    public int? FixedBatch =>
        IsOneRow ? 1
        : Shape is [> 0 and var rows, ..] ? rows
        : null;

    private bool IsOneRow => Shape.Length == 1 && Columns.Length > 1;

    /// <summary>
    /// Inputs that are all named after features are fed by name. Otherwise they take the features in order.
    /// </summary>
    public static ModelInput[] Bind(
        IReadOnlyDictionary<string, NodeMetadata> declared,
        IReadOnlyList<string> needed,
        IReadOnlyList<string> features
    )
    {
        if (declared.FirstOrDefault(input => !input.Value.IsTensor || input.Value.Dimensions.Length > 2).Key is { } odd)
        {
            throw new BadInputException(
                $"The model's input '{odd}' is not a table of numbers with a row for each edge."
            );
        }

        var widths = needed
            .Select(name => WidthOf(name, declared[name], needed.Count == 1 ? features.Count : 1))
            .ToList();
        if (widths.Sum() != features.Count)
        {
            throw new BadInputException(
                $"The model takes {widths.Sum()} features, but {features.Count} are named: "
                    + $"{string.Join(", ", features)}."
            );
        }

        var named = needed.Select(name => ColumnNamed(name, features)).ToList();
        var byName = needed.Count == features.Count && !named.Contains(-1) && named.Distinct().Count() == named.Count;
        var columns = new Dictionary<string, int[]>();
        for (int input = 0, next = 0; input < needed.Count; next += widths[input++])
        {
            if (!byName && widths[input] == 1 && named[input] >= 0 && named[input] != next)
            {
                throw new BadInputException(
                    $"The input '{needed[input]}' would be fed '{features[next]}'. "
                        + $"Name the features in the order of the inputs: {string.Join(", ", needed)}."
                );
            }

            columns[needed[input]] = [.. Enumerable.Range(byName ? named[input] : next, widths[input])];
        }

        return
        [
            .. declared.Select(input => new ModelInput(
                input.Key,
                input.Value.ElementDataType,
                input.Value.Dimensions,
                columns.GetValueOrDefault(input.Key, [])
            )),
        ];
    }

    /// <summary>A tensor of <paramref name="batch"/> rows. Zeros pad it where there are fewer.</summary>
    public OrtValue ToTensor(ReadOnlySpan<float> rows, int width, int batch)
    {
        var tensor = OrtValue.CreateAllocatedTensorValue(OrtAllocator.DefaultInstance, Type, ShapeFor(batch));
        if (Type != TensorElementType.String)
        {
            tensor.GetTensorMutableRawData().Clear();
        }

        var floats = Type == TensorElementType.Float ? tensor.GetTensorMutableDataAsSpan<float>() : [];
        var doubles = Type == TensorElementType.Double ? tensor.GetTensorMutableDataAsSpan<double>() : [];
        for (int row = 0, cell = 0; row < rows.Length; row += width)
        {
            foreach (var column in Columns)
            {
                if (doubles.IsEmpty)
                {
                    floats[cell++] = rows[row + column];
                }
                else
                {
                    doubles[cell++] = rows[row + column];
                }
            }
        }

        return tensor;
    }

    private long[] ShapeFor(int batch)
    {
        if (Columns.Length > 0)
        {
            return Shape.Length == 1 ? [batch * Columns.Length] : [batch, Columns.Length];
        }

        long OpenSize(int axis) => axis == 0 ? batch : 1;
        return [.. Shape.Select((size, axis) => size > 0 ? size : OpenSize(axis))];
    }

    private static int WidthOf(string name, NodeMetadata input, int ifOpen)
    {
        if (input.ElementDataType is not (TensorElementType.Float or TensorElementType.Double))
        {
            throw new BadInputException(
                $"The model's input '{name}' has type {input.ElementDataType}. "
                    + "Export it with float inputs, which can hold a missing value."
            );
        }

        return input.Dimensions switch
        {
            [_, > 0 and var width] => width,
            [var size] => size == ifOpen ? size : 1,
            _ => ifOpen,
        };
    }

    private static int ColumnNamed(string input, IReadOnlyList<string> features) =>
        features.ToList().FindIndex(feature => Feature.IsCalled(feature, input));
}
