using System.IO.Compression;
using System.Text;
using static MatchingService.Scoring.Tests.Onnx.Exports.OnnxWriter;

namespace MatchingService.Benchmarks.Limits;

/// <summary>Synthetic files of any size, in each form that the service reads.</summary>
internal static class LargeFiles
{
    /// <summary>The features of a <see cref="Forest"/>.</summary>
    public const string Features = "age,distanceKm";

    public static byte[] Text(string header, int rows, Func<int, string> row) =>
        Text(Enumerable.Range(0, rows).Select(row).Prepend(header));

    public static byte[] Text(IEnumerable<string> lines) => Encoding.UTF8.GetBytes(string.Join('\n', lines));

    /// <param name="lines">An event's own lines.</param>
    public static byte[] Calendar(int events, Func<int, string> lines) =>
        Text([
            "BEGIN:VCALENDAR",
            .. Enumerable.Range(0, events).Select(at => $"BEGIN:VEVENT\n{lines(at)}\nEND:VEVENT"),
            "END:VCALENDAR",
        ]);

    /// <summary>Full trees of 2,047 nodes, as scikit-learn's converter writes them. Eleven take about a MiB.</summary>
    public static byte[] Forest(int trees, int seed)
    {
        const int Splits = 1_023;
        var random = new Random(seed);
        var nodes = Enumerable
            .Range(0, trees)
            .SelectMany(tree => Enumerable.Range(0, (2 * Splits) + 1).Select(id => (Tree: tree, Id: id)))
            .ToList();
        var leaves = nodes.FindAll(node => node.Id >= Splits);
        return Model(
            Node(
                "TreeEnsembleRegressor",
                "x",
                "y",
                ("n_targets", 1),
                ("post_transform", "LOGISTIC"),
                ("nodes_treeids", nodes.Select(node => node.Tree)),
                ("nodes_nodeids", nodes.Select(node => node.Id)),
                ("nodes_featureids", nodes.Select(_ => random.Next(2))),
                ("nodes_values", nodes.Select(_ => 60 * random.NextSingle())),
                ("nodes_modes", nodes.Select(node => node.Id < Splits ? "BRANCH_LEQ" : "LEAF")),
                ("nodes_truenodeids", nodes.Select(node => node.Id < Splits ? (2 * node.Id) + 1 : 0)),
                ("nodes_falsenodeids", nodes.Select(node => node.Id < Splits ? (2 * node.Id) + 2 : 0)),
                ("nodes_hitrates", nodes.Select(_ => 1f)),
                ("nodes_missing_value_tracks_true", nodes.Select(_ => 0)),
                ("target_treeids", leaves.Select(node => node.Tree)),
                ("target_nodeids", leaves.Select(node => node.Id)),
                ("target_ids", leaves.Select(_ => 0)),
                ("target_weights", leaves.Select(_ => -6 * random.NextSingle() / trees))
            ),
            Input("x", Float, -1, 2),
            Output("y", Float, -1, 1)
        );
    }

    /// <summary>A donor's list of one row, whose last cell is the pieces.</summary>
    public static byte[] Workbook(IEnumerable<string> lastCell, IEnumerable<string>? sharedText = null)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Cells(params string[] texts) =>
            string.Concat(texts.Select(text => $"<c t='inlineStr'><is><t>{text}</t></is></c>"));
        static string Links(params (string Type, string Target)[] links) =>
            "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
            + string.Concat(
                links.Select(to => $"<Relationship Id='{to.Type}' Type='{Relations}/{to.Type}' Target='{to.Target}'/>")
            )
            + "</Relationships>";

        using var file = new MemoryStream();
        using (var zip = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true))
        {
            void Add(string name, params IEnumerable<string> pieces)
            {
                using var part = new StreamWriter(zip.CreateEntry(name, CompressionLevel.Fastest).Open());
                foreach (var piece in pieces)
                {
                    part.Write(piece);
                }
            }

            Add("_rels/.rels", Links(("officeDocument", "xl/workbook.xml")));
            Add(
                "xl/_rels/workbook.xml.rels",
                Links(("worksheet", "worksheets/sheet1.xml"), ("sharedStrings", "sharedStrings.xml"))
            );
            Add(
                "xl/workbook.xml",
                $"<workbook {Main} xmlns:r='{Relations}'><sheets><sheet name='a' sheetId='1' r:id='worksheet'/></sheets></workbook>"
            );
            Add("xl/sharedStrings.xml", [$"<sst {Main}>", .. sharedText ?? [], "</sst>"]);
            Add(
                "xl/worksheets/sheet1.xml",
                [
                    $"<worksheet {Main}><sheetData><row>{Cells("id", "latitude", "longitude", "city")}</row>",
                    $"<row>{Cells("a", "18.5", "73.8")}<c t='inlineStr'><is><t>",
                    .. lastCell,
                    "</t></is></c></row></sheetData></worksheet>",
                ]
            );
        }

        return file.ToArray();
    }
}
