using System.IO.Compression;
using System.Xml;
using MatchingService.Core;

namespace MatchingService.Tables.Forms;

/// <summary>
/// Refuses a workbook of which the library would hold too much. It keeps a whole row, the shared text, the styles and the
/// merged ranges in memory, whatever their size, so each part is streamed past here first.
/// </summary>
internal sealed class WorkbookBounds
{
    private long sharedTextBytes;
    private int heldItems;

    // The unpacker stops at an entry's declared length, so a false declaration gains nothing.
    public static void Check(Stream stream, long maxBytes)
    {
        var file = new MeteredStream(stream, "The workbook's list of parts");
        using var zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
        if (!zip.Entries.Any(entry => entry.Name.StartsWith("workbook", StringComparison.OrdinalIgnoreCase)))
        {
            throw new BadInputException(
                "The file is a zip archive but no xlsx workbook. Unpack it, or save it as xlsx or CSV."
            );
        }

        if (zip.Entries.Sum(entry => (double)entry.Length) > maxBytes)
        {
            throw Beyond($"The workbook unpacks to more than {maxBytes} bytes");
        }

        var outsideSheets = zip.Entries.Where(entry =>
            !entry.FullName.StartsWith("xl/worksheets/sheet", StringComparison.OrdinalIgnoreCase)
        );
        if (outsideSheets.Sum(entry => entry.Length) > TableLimits.WorkbookTextBytes)
        {
            throw TooMuchText();
        }

        file.Limit = long.MaxValue;
        var bounds = new WorkbookBounds();
        foreach (var entry in zip.Entries)
        {
            using var part = entry.Open();
            bounds.Read(new MeteredStream(part, "A row or a cell of the workbook"));
        }
    }

    private static BadInputException Beyond(string fault) => new($"{fault}, which is the limit. Save it as CSV.");

    private static BadInputException TooMuchText() =>
        Beyond($"The workbook's text and styles unpack to more than {TableLimits.WorkbookTextBytes >> 20} MiB");

    private void Read(MeteredStream part)
    {
        try
        {
            using var xml = XmlReader.Create(part, new() { CheckCharacters = false });
            while (!xml.EOF)
            {
                part.Count = 0;
                var name = xml.NodeType == XmlNodeType.Element ? xml.LocalName : null;
                var isHeld = name is "xf" or "numFmt" or "mergeCell" or "col" or "sheet" or "Relationship";
                if ((isHeld && ++heldItems > TableLimits.WorkbookItems) || xml.Depth > TableLimits.WorkbookDepth)
                {
                    throw Beyond(
                        isHeld
                            ? $"The workbook has more than {TableLimits.WorkbookItems} styles and merged ranges"
                            : $"The workbook's XML is more than {TableLimits.WorkbookDepth} levels deep"
                    );
                }

                if (name is "row" or "si")
                {
                    xml.Skip();
                }
                else
                {
                    xml.Read();
                }

                // Shared text counts under whatever name its part has.
                if (name is "si" && (sharedTextBytes += part.Count) > TableLimits.WorkbookTextBytes)
                {
                    throw TooMuchText();
                }
            }
        }
        catch (Exception fault) when (fault is XmlException or InvalidDataException)
        {
            // A picture, or damage. If the library needs this part, it stops at the same place.
        }
    }

    /// <summary>Stops a reader that takes too much in one go.</summary>
    private sealed class MeteredStream(Stream inner, string what) : Stream
    {
        public long Count { get; set; }

        public long Limit { get; set; } = TableLimits.WorkbookRowBytes;

        public override bool CanRead => true;

        public override bool CanSeek => inner.CanSeek;

        public override bool CanWrite => false;

        public override long Length => inner.Length;

        public override long Position
        {
            get => inner.Position;
            set => inner.Position = value;
        }

        public override int Read(byte[] buffer, int offset, int count)
        {
            var read = inner.Read(buffer, offset, count);
            return (Count += read) <= Limit ? read : throw Beyond($"{what} takes more than {Limit >> 20} MiB");
        }

        public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);

        public override void Flush() { }

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
