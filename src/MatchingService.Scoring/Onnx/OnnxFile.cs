using System.Text.Json;
using Google.Protobuf;
using MatchingService.Core;
using Onnx;

namespace MatchingService.Scoring.Onnx;

/// <summary>The structure of an ONNX file that is whole in itself.</summary>
internal sealed class OnnxFile
{
    private const int DeepestSubgraph = 16;
    private const string FeaturesKey = "features";
    private static readonly string[] FeaturesKeys = [FeaturesKey, "feature_names"];

    private readonly Dictionary<string, OnnxNode> producers = [];
    private readonly Dictionary<string, TensorProto> constants = [];
    private readonly ModelProto model;

    // The nodes of functions and subgraphs.
    private readonly OnnxNode[] innerNodes;

    private OnnxFile(byte[] bytes, ModelProto model)
    {
        Bytes = bytes;
        this.model = model;
        if (model is not { HasIrVersion: true, Graph: { } graph })
        {
            throw NotOnnx(null);
        }

        Nodes = [.. graph.Node.Select(node => new OnnxNode(node))];
        OnnxNode[] functionNodes =
        [
            .. model.Functions.SelectMany(function => function.Node).Select(node => new OnnxNode(node)),
        ];
        if (
            TensorsOf(graph, Nodes.Concat(functionNodes), 0)
                .Any(tensor => tensor?.DataLocation is TensorProto.Types.DataLocation.External)
        )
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

        foreach (var tensor in graph.Initializer)
        {
            constants[tensor.Name] = tensor;
        }

        Inputs = [.. graph.Input.Select(input => input.Name).Where(name => !constants.ContainsKey(name))];
        Outputs = [.. graph.Output.Select(output => output.Name)];
        RecordedFeatures = model
            .MetadataProps.Where(entry => FeaturesKeys.Contains(entry.Key))
            .Select(entry => ParseNames(entry.Value))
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

    public static OnnxFile Read(byte[] bytes)
    {
        try
        {
            return new(bytes, ModelProto.Parser.ParseFrom(new MeteredStream(bytes)));
        }
        catch (InvalidProtocolBufferException exception)
        {
            throw NotOnnx(exception);
        }
    }

    /// <summary>Reads the file with the corrections of <see cref="RuntimeDepartures"/>.</summary>
    public static OnnxFile ReadCorrected(byte[] bytes) => Read(bytes).Corrected();

    public static byte[] RecordFeatures(byte[] model, IReadOnlyList<string> features)
    {
        var entry = new StringStringEntryProto { Key = FeaturesKey, Value = JsonSerializer.Serialize(features) };
        return Merged(model, new() { MetadataProps = { entry } });
    }

    /// <summary>The model with one of its inner values as a further output.</summary>
    public byte[] Exposing(string value) =>
        Outputs.Contains(value)
            ? Bytes
            : Merged(Bytes, new() { Graph = new() { Output = { new ValueInfoProto { Name = value } } } });

    public OnnxNode? Producer(string value) => producers.GetValueOrDefault(value);

    /// <summary>The value, if it is a constant that holds one float.</summary>
    public float? Scalar(string value)
    {
        var tensor = constants.GetValueOrDefault(value)
            ?? (Producer(value) is { Operator: "Constant" } node ? node.Tensors.FirstOrDefault() : null);
        return
            tensor?.DataType == (int)TensorProto.Types.DataType.Float
            && OnnxNode.FloatsOf(tensor).ToArray() is [var only]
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

    // Protocol Buffers reads two messages in a row as one.
    private static byte[] Merged(byte[] model, ModelProto addition) => [.. model, .. addition.ToByteArray()];

    private static IEnumerable<TensorProto?> TensorsOf(GraphProto graph, IEnumerable<OnnxNode> nodes, int depth)
    {
        var sparse = graph.SparseInitializer.Concat(nodes.SelectMany(node => node.SparseTensors));
        var nested = nodes
            .SelectMany(node => node.Subgraphs)
            .SelectMany(subgraph =>
                depth < DeepestSubgraph
                    ? TensorsOf(subgraph, [.. subgraph.Node.Select(node => new OnnxNode(node))], depth + 1)
                    : throw new BadInputException($"The model nests graphs more than {DeepestSubgraph} deep.")
            );
        return graph
            .Initializer.Concat(nodes.SelectMany(node => node.Tensors))
            .Concat(sparse.SelectMany(tensor => new[] { tensor.Values, tensor.Indices }))
            .Concat(nested);
    }

    private static IEnumerable<OnnxNode> NodesInside(IEnumerable<OnnxNode> nodes)
    {
        var inside = nodes
            .SelectMany(node => node.Subgraphs)
            .SelectMany(subgraph => subgraph.Node)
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
        // In place, since nobody else has seen the model as it was read, and a copy would double its memory.
        model.Graph.Node.Clear();
        model.Graph.Node.Add(nodes.Select(node => node.Proto));
        return new(model.ToByteArray(), model);
    }

    /// <summary>
    /// Stops the parser on a file of countless empty parts, each of which takes two bytes there and hundreds in memory.
    /// </summary>
    private sealed class MeteredStream(byte[] bytes) : MemoryStream(bytes)
    {
        private readonly long before = GC.GetAllocatedBytesForCurrentThread();
        private readonly long most = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 8 * 5;

        // A large tree ensemble takes about ten times its size, half of it as garbage.
        public override int Read(byte[] buffer, int offset, int count)
        {
            var taken = GC.GetAllocatedBytesForCurrentThread() - before;
            return taken > (128 << 20) + (32 * Position)
                    ? throw new BadInputException("The file has too many parts for its size to be an ONNX model.")
                : taken > most
                    ? throw new BadInputException(
                        $"The model takes more than {most >> 20} MiB to read, which is the limit with this heap. "
                            + "Export a smaller one, or give the service more memory."
                    )
                : base.Read(buffer, offset, count);
        }
    }
}
