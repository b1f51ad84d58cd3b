using System.Runtime.InteropServices;
using Google.Protobuf;
using Onnx;
using static Onnx.AttributeProto.Types;

namespace MatchingService.Scoring.Onnx;

/// <summary>One operator of a graph. It never changes: an edit gives a new one.</summary>
internal sealed class OnnxNode(NodeProto node)
{
    public NodeProto Proto => node;

    public string[] Inputs { get; } = [.. node.Input];

    public string[] Outputs { get; } = [.. node.Output];

    public string Operator => node.OpType;

    public IEnumerable<TensorProto> Tensors =>
        node.Attribute.SelectMany(value => value.Tensors.Prepend(value.T)).OfType<TensorProto>();

    public IEnumerable<SparseTensorProto> SparseTensors =>
        node.Attribute.SelectMany(value => value.SparseTensors.Prepend(value.SparseTensor)).OfType<SparseTensorProto>();

    public IEnumerable<GraphProto> Subgraphs =>
        node.Attribute.SelectMany(value => value.Graphs.Prepend(value.G)).OfType<GraphProto>();

    /// <summary>An operator that has one input, one output and no attributes.</summary>
    public static OnnxNode Unary(string name, string input, string output, string domain = "") =>
        new(
            new()
            {
                OpType = name,
                Domain = domain,
                Input = { input },
                Output = { output },
            }
        );

    public static IEnumerable<float> FloatsOf(TensorProto tensor) =>
        [.. tensor.FloatData, .. MemoryMarshal.Cast<byte, float>(tensor.RawData.Span)];

    public bool Has(string attribute) => Named(attribute).Any();

    public float[] Floats(string attribute) =>
        Joined<float>(attribute, value => value.HasF ? [value.F, .. value.Floats] : value.Floats);

    public long[] Integers(string attribute) =>
        Joined<long>(attribute, value => value.HasI ? [value.I, .. value.Ints] : value.Ints);

    /// <summary>Equal texts are one string, since a forest has a million of a few kinds.</summary>
    public string[] Texts(string attribute)
    {
        var known = new Dictionary<ByteString, string>();
        return Array.ConvertAll(
            Joined<ByteString>(attribute, value => value.HasS ? [value.S, .. value.Strings] : value.Strings),
            text => CollectionsMarshal.GetValueRefOrAddDefault(known, text, out _) ??= text.ToStringUtf8()
        );
    }

    public int CountOf(string integers) => Named(integers).Sum(value => value.Ints.Count);

    /// <summary>A list of reals, whether it is stored as floats or as the tensor NAME_as_tensor.</summary>
    public double[] Reals(string attribute) =>
        [.. Floats(attribute), .. TensorsOf($"{attribute}_as_tensor").SelectMany(RealsOf)];

    /// <summary>The entries of a tensor of bytes.</summary>
    public long[] Bytes(string attribute) =>
        [.. TensorsOf(attribute).SelectMany<TensorProto, long>(tensor => [.. tensor.Int32Data, .. tensor.RawData])];

    /// <summary>The tree nodes that the parallel lists PREFIX_treeids and PREFIX_nodeids name.</summary>
    public IEnumerable<TreeNodeId> TreeNodeIds(string prefix) =>
        Integers($"{prefix}_treeids").Zip(Integers($"{prefix}_nodeids"), (tree, id) => new TreeNodeId(tree, id));

    public OnnxNode WithOutput(string output) => Copy([output], node.Attribute);

    public OnnxNode Without(string attribute) => Copy(Outputs, node.Attribute.Where(other => other.Name != attribute));

    public OnnxNode With(string attribute, IEnumerable<float> values) =>
        With(
            new()
            {
                Name = attribute,
                Type = AttributeType.Floats,
                Floats = { values },
            }
        );

    public OnnxNode With(string attribute, IEnumerable<long> values) =>
        With(
            new()
            {
                Name = attribute,
                Type = AttributeType.Ints,
                Ints = { values },
            }
        );

    public OnnxNode With(string attribute, IEnumerable<string> values) =>
        With(
            new()
            {
                Name = attribute,
                Type = AttributeType.Strings,
                Strings = { values.Select(ByteString.CopyFromUtf8) },
            }
        );

    public OnnxNode With(AttributeProto attribute)
    {
        var copy = Without(attribute.Name);
        copy.Proto.Attribute.Add(attribute);
        return copy;
    }

    private static IEnumerable<double> RealsOf(TensorProto tensor) =>
        tensor.DataType == (int)TensorProto.Types.DataType.Double
            ? [.. tensor.DoubleData, .. MemoryMarshal.Cast<byte, double>(tensor.RawData.Span)]
            : [.. FloatsOf(tensor)];

    // The attributes are shared, since they can be most of the file.
    private OnnxNode Copy(string[] outputs, IEnumerable<AttributeProto> attributes) =>
        new(
            new()
            {
                Name = node.Name,
                OpType = node.OpType,
                Domain = node.Domain,
                Input = { Inputs },
                Output = { outputs },
                Attribute = { attributes },
            }
        );

    // Sized at once: a list that grows would take three times the room.
    private T[] Joined<T>(string attribute, Func<AttributeProto, IList<T>> listOf) =>
        Named(attribute).Select(listOf).ToList() is var lists && lists is [var only]
            ? only.ToArray()
            : [.. lists.SelectMany(list => list)];

    private IEnumerable<AttributeProto> Named(string attribute) =>
        node.Attribute.Where(value => value.Name == attribute);

    private IEnumerable<TensorProto> TensorsOf(string attribute) =>
        Named(attribute).Select(value => value.T).OfType<TensorProto>();
}

internal readonly record struct TreeNodeId(long Tree, long Node);
