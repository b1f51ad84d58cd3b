namespace MatchingService.Scoring.Onnx;

/// <summary>One operator of a graph. The numbers are the fields of NodeProto and AttributeProto in onnx.proto.</summary>
internal sealed class OnnxNode(ProtoMessage node)
{
    private readonly ILookup<string, ProtoMessage> attributes = node.Messages(5)
        .ToLookup(attribute => attribute.Text(1));

    public string[] Inputs { get; } = node.Texts(1);

    public string[] Outputs { get; } = node.Texts(2);

    public string Operator { get; } = node.Text(4);

    public IEnumerable<ProtoMessage> Tensors => Nested(5, 10);

    public IEnumerable<ProtoMessage> SparseTensors => Nested(22, 23);

    public IEnumerable<ProtoMessage> Subgraphs => Nested(6, 11);

    public bool Has(string attribute) => attributes.Contains(attribute);

    public float[] Floats(string attribute) =>
        [.. attributes[attribute].SelectMany(value => value.Floats(2).Concat(value.Floats(7)))];

    public long[] Integers(string attribute) =>
        [.. attributes[attribute].SelectMany(value => value.Integers(3).Concat(value.Integers(8)))];

    public string[] Texts(string attribute) =>
        [.. attributes[attribute].SelectMany(value => value.Texts(4).Concat(value.Texts(9)))];

    private IEnumerable<ProtoMessage> Nested(int one, int many) =>
        attributes
            .SelectMany(named => named)
            .SelectMany(attribute => attribute.Messages(one).Concat(attribute.Messages(many)));
}
