using MatchingService.Core;
using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;

namespace MatchingService.Scoring.Onnx;

/// <summary>
/// Finds the probability of action among a model's outputs, which every exporter names and shapes its own way.
/// </summary>
internal static class ProbabilityOutput
{
    /// <summary>How far rounding may move a probability: out of [0, 1], or between two ways to compute it.</summary>
    public const double Tolerance = 1e-5;

    private static readonly string[] WordsForAction = ["1", "1.0", "true", "yes", "y", "t"];

    /// <summary>The output as a weight: within [0, 1], or NaN if it is no probability.</summary>
    public static double ToWeight(double output) =>
        output is >= -Tolerance and <= 1 + Tolerance ? Math.Clamp(output, 0, 1) : double.NaN;

    /// <summary>The table that a ZipMap turns into a dictionary a row. Reading it directly is far cheaper.</summary>
    public static string? BehindZipMap(OnnxFile file) =>
        file.Nodes.LastOrDefault(node => node.Operator == "ZipMap")?.Inputs.FirstOrDefault();

    public static string Choose(IReadOnlyDictionary<string, NodeMetadata> outputs)
    {
        var numeric = outputs
            .Where(output =>
                output.Value.IsTensor
                && output.Value.ElementDataType is TensorElementType.Float or TensorElementType.Double
            )
            .Select(output => output.Key)
            .ToList();
        var probabilities = numeric.FindAll(name => name.Contains("prob", StringComparison.OrdinalIgnoreCase));
        var scores = numeric.FindAll(name => name.StartsWith("score", StringComparison.OrdinalIgnoreCase));
        var named = probabilities.Count > 0 ? probabilities : scores;
        return (named.Count > 0 ? named : numeric) is [var only]
            ? only
            : throw new BadInputException(
                $"It is not clear which output is the probability of action: "
                    + $"the model has {string.Join(", ", outputs.Keys)}. "
                    + "Export it with one output named 'probability'."
            );
    }

    /// <summary>
    /// Which of two columns is the class that means action. Guessing would turn the whole ranking upside down.
    /// </summary>
    public static int ActionColumn(OnnxFile file)
    {
        foreach (var node in file.Nodes.Reverse())
        {
            long[] numbers = [.. node.Integers("classlabels_int64s"), .. node.Integers("classlabels_ints")];
            var words = node.Texts("classlabels_strings");
            if (numbers.Length + words.Length > 2)
            {
                throw TooManyClasses(numbers.Length + words.Length);
            }

            if (numbers is [var first, var second])
            {
                return first > second ? 0 : 1;
            }

            if (words.Length == 2)
            {
                var column = Array.FindIndex(words, word =>
                    WordsForAction.Contains(word.Trim(), StringComparer.OrdinalIgnoreCase)
                );
                return column >= 0
                    ? column
                    : throw new BadInputException(
                        $"It is not clear which of the classes '{words[0]}' and '{words[1]}' means action. "
                            + "Train with the labels 0 and 1."
                    );
            }
        }

        return 1;
    }

    public static BadInputException TooManyClasses(long count) =>
        new($"The model has {count} classes. It must have two, action and no action, or give one probability.");
}
