using System.Text;

namespace MatchingService.Scoring.Tests.Onnx.Exports;

/// <summary>Writes real ONNX files by the field numbers of onnx.proto, with no code of the reader under test.</summary>
internal static class OnnxWriter
{
    public const int Float = 1,
        Int64 = 7,
        Text = 8,
        Bool = 9,
        Double = 11;

    private static readonly string[] MlOperators =
    [
        "TreeEnsembleClassifier",
        "TreeEnsembleRegressor",
        "ZipMap",
        "Scaler",
        "Imputer",
        "LinearClassifier",
        "LinearRegressor",
        "SVMRegressor",
        "SVMClassifier",
        "OneHotEncoder",
        "TreeEnsemble",
    ];

    public static byte[] Model(params byte[][] graph) => Model(mlVersion: 2, graph);

    public static byte[] Model(int mlVersion, params byte[][] graph) =>
        [
            .. Number(1, 8),
            .. Message(8, Number(2, 15)),
            .. Message(8, Word(1, "ai.onnx.ml"), Number(2, mlVersion)),
            .. Message(7, [Word(2, "model"), .. graph]),
        ];

    public static byte[] Node(
        string op,
        string inputs,
        string outputs,
        params (string Name, object Value)[] attributes
    ) =>
        Message(
            1,
            [
                .. inputs.Split(',').Select(name => Word(1, name)),
                .. outputs.Split(',').Select(name => Word(2, name)),
                Word(4, op),
                Word(7, MlOperators.Contains(op) ? "ai.onnx.ml" : ""),
                .. attributes.Select(attribute => Message(5, Word(1, attribute.Name), AttributeValue(attribute.Value))),
            ]
        );

    /// <summary>A size of −1 is left open.</summary>
    public static byte[] Input(string name, int type, params int[] shape) =>
        Message(11, Word(1, name), Message(2, TensorType(type, shape)));

    public static byte[] Output(string name, int type, params int[] shape) =>
        Message(12, Word(1, name), Message(2, TensorType(type, shape)));

    public static byte[] MapsOutput(string name, int keyType) =>
        Message(
            12,
            Word(1, name),
            Message(2, Message(4, Message(1, Message(5, Number(1, keyType), Message(2, Message(1, Number(1, Float)))))))
        );

    public static byte[] Constant(string name, float value) =>
        Message(5, Number(2, Float), Word(8, name), Message(9, BitConverter.GetBytes(value)));

    public static byte[] ExternalConstant(string name, string file) =>
        Message(5, Number(2, Float), Word(8, name), Message(13, Word(1, "location"), Word(2, file)), Number(14, 1));

    private static byte[] TensorType(int type, int[] shape) =>
        Message(1, Number(1, type), Message(2, [.. shape.Select(size => Message(1, size < 0 ? [] : Number(1, size)))]));

    // Lists are written unpacked, as Python's exporters write them. ML.NET's own files cover the packed form.
    private static byte[] AttributeValue(object value) =>
        value switch
        {
            float one => [.. Number(20, 1), .. Real(2, one)],
            int one => [.. Number(20, 2), .. Number(3, one)],
            string one => [.. Number(20, 3), .. Word(4, one)],
            Tensor one =>
            [
                .. Number(20, 4),
                .. Message(5, Number(1, one.Length), Number(2, one.Type), Message(9, one.Raw)),
            ],
            IEnumerable<float> many => [.. Number(20, 6), .. many.SelectMany(one => Real(7, one))],
            IEnumerable<int> many => [.. Number(20, 7), .. many.SelectMany(one => Number(8, one))],
            IEnumerable<string> many => [.. Number(20, 8), .. many.SelectMany(one => Word(9, one))],
            _ => throw new ArgumentException($"No attribute holds a {value.GetType()}."),
        };

    public static byte[] Message(int field, params byte[][] parts) =>
        [
            .. Varint(((ulong)field << 3) | 2),
            .. Varint((ulong)parts.Sum(part => part.Length)),
            .. parts.SelectMany(part => part),
        ];

    public static byte[] Word(int field, string text) => Message(field, Encoding.UTF8.GetBytes(text));

    private static byte[] Number(int field, long value) => [.. Varint((ulong)field << 3), .. Varint((ulong)value)];

    private static byte[] Real(int field, float value) =>
        [.. Varint(((ulong)field << 3) | 5), .. BitConverter.GetBytes(value)];

    private static byte[] Varint(ulong value) =>
        value < 128 ? [(byte)value] : [(byte)(value | 128), .. Varint(value >> 7)];

    /// <summary>An attribute that is a tensor of one dimension.</summary>
    public sealed record Tensor(int Type, int Length, byte[] Raw)
    {
        public static Tensor Of(params float[] values) =>
            new(Float, values.Length, [.. values.SelectMany(BitConverter.GetBytes)]);

        public static Tensor Of(params double[] values) =>
            new(Double, values.Length, [.. values.SelectMany(BitConverter.GetBytes)]);

        public static Tensor OfBytes(params byte[] values) => new(2, values.Length, values);
    }
}
