using System.Runtime.InteropServices;

namespace MatchingService.Scoring.Onnx;

/// <summary>
/// One operator of a graph. The numbers are the fields of NodeProto and AttributeProto in onnx.proto.
/// </summary>
internal sealed class OnnxNode(ProtoMessage node)
{
    private readonly ILookup<string, ProtoMessage> attributes = node.Messages(5)
        .ToLookup(attribute => attribute.Text(1));

    public string[] Inputs { get; } = node.Texts(1);

    public string[] Outputs { get; } = node.Texts(2);

    public string Operator { get; } = node.Text(4);

    public ReadOnlySpan<byte> Encoded => node.Encoded;

    public IEnumerable<ProtoMessage> Tensors => Nested(5, 10);

    public IEnumerable<ProtoMessage> SparseTensors => Nested(22, 23);

    public IEnumerable<ProtoMessage> Subgraphs => Nested(6, 11);

    /// <summary>An operator of the default domain that has one input, one output and no attributes.</summary>
    public static OnnxNode Unary(string name, string input, string output) =>
        Read([.. ProtoMessage.Encode(1, input), .. ProtoMessage.Encode(2, output), .. ProtoMessage.Encode(4, name)]);

    public bool Has(string attribute) => attributes.Contains(attribute);

    public float[] Floats(string attribute) =>
        [.. attributes[attribute].SelectMany(value => value.Floats(2).Concat(value.Floats(7)))];

    public long[] Integers(string attribute) =>
        [.. attributes[attribute].SelectMany(value => value.Integers(3).Concat(value.Integers(8)))];

    public string[] Texts(string attribute) =>
        [.. attributes[attribute].SelectMany(value => value.Texts(4).Concat(value.Texts(9)))];

    /// <summary>A list of reals, whether it is stored as floats or as the tensor NAME_as_tensor.</summary>
    public double[] Reals(string attribute) =>
        [
            .. Floats(attribute).Select(value => (double)value),
            .. TensorsOf($"{attribute}_as_tensor").SelectMany(RealsOf),
        ];

    /// <summary>The entries of a tensor of bytes.</summary>
    public long[] Bytes(string attribute) =>
        [
            .. TensorsOf(attribute)
                .SelectMany(tensor =>
                    tensor.Integers(5).Concat(tensor.Blobs(9).SelectMany(raw => raw).Select(value => (long)value))
                ),
        ];

    /// <summary>The tree nodes that the parallel lists PREFIX_treeids and PREFIX_nodeids name.</summary>
    public IEnumerable<TreeNodeId> TreeNodeIds(string prefix) =>
        Integers($"{prefix}_treeids").Zip(Integers($"{prefix}_nodeids"), (tree, id) => new TreeNodeId(tree, id));

    public OnnxNode WithOutput(string output) => Read([.. node.Without(2), .. ProtoMessage.Encode(2, output)]);

    public OnnxNode Without(string attribute)
    {
        var kept = node.Messages(5).Where(other => other.Text(1) != attribute);
        return Read([.. node.Without(5), .. kept.SelectMany(other => ProtoMessage.Encode(5, other.Encoded))]);
    }

    public OnnxNode With(string attribute, float[] values) =>
        With(attribute, type: 6, ProtoMessage.Encode(7, MemoryMarshal.AsBytes(values.AsSpan())));

    public OnnxNode With(string attribute, long[] values) =>
        With(attribute, type: 7, values.SelectMany(value => ProtoMessage.Encode(8, value)));

    public OnnxNode With(string attribute, string[] values) =>
        With(attribute, type: 8, values.SelectMany(value => ProtoMessage.Encode(9, value)));

    private static OnnxNode Read(byte[] bytes) => new(new ProtoMessage(bytes));

    // Type 11 is double.
    private static IEnumerable<double> RealsOf(ProtoMessage tensor) =>
        tensor.Integers(2) is [11]
            ? tensor.Doubles(10).Concat(tensor.Doubles(9))
            : tensor.Floats(4).Concat(tensor.Floats(9)).Select(value => (double)value);

    private OnnxNode With(string attribute, int type, IEnumerable<byte> values)
    {
        byte[] replacement = [.. ProtoMessage.Encode(1, attribute), .. ProtoMessage.Encode(20, type), .. values];
        return Read([.. Without(attribute).Encoded, .. ProtoMessage.Encode(5, replacement)]);
    }

    private IEnumerable<ProtoMessage> TensorsOf(string attribute) =>
        attributes[attribute].SelectMany(value => value.Messages(5));

    private IEnumerable<ProtoMessage> Nested(int one, int many) =>
        attributes
            .SelectMany(named => named)
            .SelectMany(attribute => attribute.Messages(one).Concat(attribute.Messages(many)));
}

internal readonly record struct TreeNodeId(long Tree, long Node);
