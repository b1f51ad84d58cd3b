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
        [.. Named(attribute).SelectMany(value => value.HasF ? value.Floats.Prepend(value.F) : value.Floats)];

    public long[] Integers(string attribute) =>
        [.. Named(attribute).SelectMany(value => value.HasI ? value.Ints.Prepend(value.I) : value.Ints)];

    public string[] Texts(string attribute) =>
        [
            .. Named(attribute)
                .SelectMany(value => value.HasS ? value.Strings.Prepend(value.S) : value.Strings)
                .Select(text => text.ToStringUtf8()),
        ];

    /// <summary>A list of reals, whether it is stored as floats or as the tensor NAME_as_tensor.</summary>
    public double[] Reals(string attribute) =>
        [.. Floats(attribute), .. TensorsOf($"{attribute}_as_tensor").SelectMany(RealsOf)];

    /// <summary>The entries of a tensor of bytes.</summary>
    public long[] Bytes(string attribute) =>
        [.. TensorsOf(attribute).SelectMany<TensorProto, long>(tensor => [.. tensor.Int32Data, .. tensor.RawData])];

    /// <summary>The tree nodes that the parallel lists PREFIX_treeids and PREFIX_nodeids name.</summary>
    public IEnumerable<TreeNodeId> TreeNodeIds(string prefix) =>
        Integers($"{prefix}_treeids").Zip(Integers($"{prefix}_nodeids"), (tree, id) => new TreeNodeId(tree, id));

    public OnnxNode WithOutput(string output)
    {
        var copy = node.Clone();
        copy.Output.Clear();
        copy.Output.Add(output);
        return new(copy);
    }

    public OnnxNode Without(string attribute)
    {
        var copy = node.Clone();
        copy.Attribute.Clear();
        copy.Attribute.Add(node.Attribute.Where(other => other.Name != attribute));
        return new(copy);
    }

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

    private IEnumerable<AttributeProto> Named(string attribute) =>
        node.Attribute.Where(value => value.Name == attribute);

    private IEnumerable<TensorProto> TensorsOf(string attribute) =>
        Named(attribute).Select(value => value.T).OfType<TensorProto>();
}

internal readonly record struct TreeNodeId(long Tree, long Node);
