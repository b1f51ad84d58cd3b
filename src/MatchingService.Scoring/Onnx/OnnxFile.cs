using System.Text;
using System.Text.Json;
using Google.Protobuf;
using MatchingService.Core;

namespace MatchingService.Scoring.Onnx;

/// <summary>The structure of an ONNX file that is whole in itself. The numbers are field numbers in onnx.proto.</summary>
internal sealed class OnnxFile
{
    private const int ModelVersion = 1,
        ModelGraph = 7,
        ModelMetadata = 14,
        ModelFunctions = 25,
        FunctionNodes = 7;
    private const int GraphNodes = 1,
        GraphInitializers = 5,
        GraphInputs = 11,
        GraphOutputs = 12,
        GraphSparseInitializers = 15;
    private const int TensorType = 2,
        TensorFloats = 4,
        TensorName = 8,
        TensorRawData = 9,
        TensorLocation = 14;
    private const int DeepestSubgraph = 16;
    private const string FeaturesKey = "features";

    private readonly Dictionary<string, OnnxNode> producers = [];
    private readonly Dictionary<string, ProtoMessage> constants = [];

    private OnnxFile(byte[] bytes)
    {
        Bytes = bytes;
        var model = new ProtoMessage(UnsafeByteOperations.UnsafeWrap(bytes));
        if (model.Integers(ModelVersion).Length == 0 || model.Messages(ModelGraph).ToList() is not [var graph])
        {
            throw NotOnnx(null);
        }

        Nodes = [.. graph.Messages(GraphNodes).Select(node => new OnnxNode(node))];
        var functionNodes = model
            .Messages(ModelFunctions)
            .SelectMany(function => function.Messages(FunctionNodes))
            .Select(node => new OnnxNode(node));
        if (TensorsOf(graph, Nodes.Concat(functionNodes), 0).Any(tensor => tensor.Integers(TensorLocation).Contains(1)))
        {
            throw new BadInputException(
                "The model keeps weights as external data, in another file. Export it as one file."
            );
        }

        foreach (var node in Nodes)
        {
            Array.ForEach(node.Outputs, output => producers[output] = node);
        }

        foreach (var tensor in graph.Messages(GraphInitializers))
        {
            constants[tensor.Text(TensorName)] = tensor;
        }

        Inputs =
        [
            .. graph.Messages(GraphInputs).Select(input => input.Text(1)).Where(name => !constants.ContainsKey(name)),
        ];
        Outputs = [.. graph.Messages(GraphOutputs).Select(output => output.Text(1))];
        RecordedFeatures = ParseNames(
            model.Messages(ModelMetadata).LastOrDefault(entry => entry.Text(1) == FeaturesKey)?.Text(2)
        );
    }

    public byte[] Bytes { get; }

    public IReadOnlyList<OnnxNode> Nodes { get; }

    public IReadOnlyList<string> Inputs { get; }

    public IReadOnlyList<string> Outputs { get; }

    /// <summary>The column names that our trainer wrote into the file, if it did.</summary>
    public IReadOnlyList<string>? RecordedFeatures { get; }

    /// <summary>The features as far as the file names them: recorded, or as the names of several inputs.</summary>
    public IReadOnlyList<string>? OwnFeatures => RecordedFeatures ?? (Inputs.Count > 1 ? Inputs : null);

    public static OnnxFile Read(byte[] bytes)
    {
        try
        {
            return new(bytes);
        }
        catch (InvalidProtocolBufferException exception)
        {
            throw NotOnnx(exception);
        }
    }

    public static byte[] RecordFeatures(byte[] model, IReadOnlyList<string> features) =>
        [
            .. model,
            .. ProtoMessage.Encode(
                ModelMetadata,
                [.. EncodeText(1, FeaturesKey), .. EncodeText(2, JsonSerializer.Serialize(features))]
            ),
        ];

    /// <summary>The model with one of its inner values as a further output.</summary>
    public byte[] Exposing(string value) =>
        Outputs.Contains(value)
            ? Bytes
            : [.. Bytes, .. ProtoMessage.Encode(ModelGraph, ProtoMessage.Encode(GraphOutputs, EncodeText(1, value)))];

    public OnnxNode? Producer(string value) => producers.GetValueOrDefault(value);

    /// <summary>The value, if it is a constant that holds one float.</summary>
    public float? Scalar(string value)
    {
        var tensor = constants.GetValueOrDefault(value)
            ?? (Producer(value) is { Operator: "Constant" } node ? node.Tensors.FirstOrDefault() : null);
        return
            tensor?.Integers(TensorType) is [1]
            && tensor.Floats(TensorFloats).Concat(tensor.Floats(TensorRawData)).ToArray() is [var only]
            ? only
            : null;
    }

    /// <summary>The inputs that the value is computed from, in the file's order.</summary>
    public IReadOnlyList<string> InputsBehind(string value)
    {
        var seen = new HashSet<string>();
        var waiting = new Stack<string>([value]);
        while (waiting.TryPop(out var next))
        {
            if (seen.Add(next) && Producer(next) is { } node)
            {
                // A subgraph may read any value without naming it among the node's inputs.
                Array.ForEach(node.Subgraphs.Any() ? [.. Inputs] : node.Inputs, waiting.Push);
            }
        }

        return [.. Inputs.Where(seen.Contains)];
    }

    private static IEnumerable<ProtoMessage> TensorsOf(ProtoMessage graph, IEnumerable<OnnxNode> nodes, int depth)
    {
        var sparse = graph.Messages(GraphSparseInitializers).Concat(nodes.SelectMany(node => node.SparseTensors));
        var nested = nodes
            .SelectMany(node => node.Subgraphs)
            .SelectMany(subgraph =>
                depth < DeepestSubgraph
                    ? TensorsOf(
                        subgraph,
                        [.. subgraph.Messages(GraphNodes).Select(node => new OnnxNode(node))],
                        depth + 1
                    )
                    : throw new BadInputException($"The model nests graphs more than {DeepestSubgraph} deep.")
            );
        return graph
            .Messages(GraphInitializers)
            .Concat(nodes.SelectMany(node => node.Tensors))
            .Concat(sparse.SelectMany(tensor => tensor.Messages(1).Concat(tensor.Messages(2))))
            .Concat(nested);
    }

    private static string[]? ParseNames(string? json)
    {
        try
        {
            return
                json is not null
                && JsonSerializer.Deserialize<string[]>(json) is { } names
                && !names.Any(string.IsNullOrEmpty)
                ? names
                : null;
        }
        catch (JsonException)
        {
            // Another tool used the key for something else.
            return null;
        }
    }

    private static byte[] EncodeText(int field, string text) =>
        ProtoMessage.Encode(field, Encoding.UTF8.GetBytes(text));

    private static BadInputException NotOnnx(Exception? cause) =>
        new(
            "The file is not an ONNX model, or it is cut short. A pickle, or a library's own model file, must be exported to ONNX first.",
            cause
        );
}
