using System.Text.Json;
using Google.Protobuf;
using MatchingService.Core;

namespace MatchingService.Scoring.Onnx;

/// <summary>
/// The structure of an ONNX file that is whole in itself. The numbers are field numbers in onnx.proto.
/// </summary>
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
    private static readonly string[] FeaturesKeys = [FeaturesKey, "feature_names"];

    private readonly Dictionary<string, OnnxNode> producers = [];
    private readonly Dictionary<string, ProtoMessage> constants = [];

    // The nodes of functions and subgraphs.
    private readonly OnnxNode[] innerNodes;

    private OnnxFile(byte[] bytes)
    {
        Bytes = bytes;
        var model = new ProtoMessage(bytes);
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

        innerNodes = [.. functionNodes, .. NodesInside(Nodes.Concat(functionNodes))];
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
        RecordedFeatures = model
            .Messages(ModelMetadata)
            .Where(entry => FeaturesKeys.Contains(entry.Text(1)))
            .Select(entry => ParseNames(entry.Text(2)))
            .LastOrDefault(names => names is not null);
    }

    public byte[] Bytes { get; }

    public IReadOnlyList<OnnxNode> Nodes { get; }

    public IReadOnlyList<string> Inputs { get; }

    public IReadOnlyList<string> Outputs { get; }

    /// <summary>The column names in the file's metadata, where our trainer or an exporter wrote them.</summary>
    public IReadOnlyList<string>? RecordedFeatures { get; }

    /// <summary>The features as far as the file names them: recorded, or as the names of several inputs.</summary>
    public IReadOnlyList<string>? OwnFeatures => RecordedFeatures ?? (Inputs.Count > 1 ? Inputs : null);

    /// <summary>
    /// Why ONNX Runtime would score the file wrongly even after <see cref="ReadCorrected"/>; null if it would not.
    /// </summary>
    public string? Defect { get; private set; }

    public static OnnxFile Read(byte[] bytes) => RefusingDamage(() => new OnnxFile(bytes));

    /// <summary>Reads the file with the corrections of <see cref="RuntimeDepartures"/>.</summary>
    public static OnnxFile ReadCorrected(byte[] bytes) => RefusingDamage(() => new OnnxFile(bytes).Corrected());

    public static byte[] RecordFeatures(byte[] model, IReadOnlyList<string> features) =>
        [
            .. model,
            .. ProtoMessage.Encode(
                ModelMetadata,
                [.. ProtoMessage.Encode(1, FeaturesKey), .. ProtoMessage.Encode(2, JsonSerializer.Serialize(features))]
            ),
        ];

    /// <summary>The model with one of its inner values as a further output.</summary>
    public byte[] Exposing(string value) =>
        Outputs.Contains(value)
            ? Bytes
            :
            [
                .. Bytes,
                .. ProtoMessage.Encode(ModelGraph, ProtoMessage.Encode(GraphOutputs, ProtoMessage.Encode(1, value))),
            ];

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

    private static IEnumerable<OnnxNode> NodesInside(IEnumerable<OnnxNode> nodes)
    {
        var inside = nodes
            .SelectMany(node => node.Subgraphs)
            .SelectMany(subgraph => subgraph.Messages(GraphNodes))
            .Select(node => new OnnxNode(node))
            .ToList();
        return inside.Count == 0 ? [] : inside.Concat(NodesInside(inside));
    }

    // A JSON array, or a list with commas.
    private static string[]? ParseNames(string text)
    {
        try
        {
            var isPlainList = text.Contains(',') && text.IndexOfAny(['[', '{']) < 0;
            var names = isPlainList
                ? text.Split(',', StringSplitOptions.TrimEntries)
                : JsonSerializer.Deserialize<string[]>(text);
            return names is null || names.Any(string.IsNullOrEmpty) ? null : names;
        }
        catch (JsonException)
        {
            // Another tool used the key for something else.
            return null;
        }
    }

    private static OnnxFile RefusingDamage(Func<OnnxFile> read)
    {
        try
        {
            return read();
        }
        catch (InvalidProtocolBufferException exception)
        {
            throw NotOnnx(exception);
        }
    }

    private static string? InnerDefectOf(OnnxNode node) =>
        RuntimeDepartures.Correct(node).SequenceEqual([node])
            ? RuntimeDepartures.DefectOf(node)
            : $"The model has a {node.Operator} inside a function or subgraph, "
                + "in a form that ONNX Runtime scores wrongly. "
                + "Export it with that operator in the main graph.";

    private static BadInputException NotOnnx(Exception? cause) =>
        new(
            "The file is not an ONNX model, or it is cut short. "
                + "A pickle, or a library's own model file, must be exported to ONNX first.",
            cause
        );

    private OnnxFile Corrected()
    {
        var nodes = Nodes.SelectMany(RuntimeDepartures.Correct).ToList();
        var corrected = nodes.SequenceEqual(Nodes) ? this : WithNodes(nodes);
        var defects = Nodes.Select(RuntimeDepartures.DefectOf).Concat(innerNodes.Select(InnerDefectOf));
        corrected.Defect = defects.FirstOrDefault(defect => defect is not null);
        return corrected;
    }

    private OnnxFile WithNodes(List<OnnxNode> nodes)
    {
        var model = new ProtoMessage(Bytes);
        byte[] graph =
        [
            .. model.Messages(ModelGraph).Single().Without(GraphNodes),
            .. nodes.SelectMany(node => ProtoMessage.Encode(GraphNodes, node.Encoded)),
        ];
        return new([.. model.Without(ModelGraph), .. ProtoMessage.Encode(ModelGraph, graph)]);
    }
}
