using MatchingService.Storage;
using MatchingService.Tables;
using MatchingService.Tables.Forms;

namespace MatchingService.Engine;

/// <summary>
/// The bytes of heap that <see cref="HeavyWork"/> sets aside for each piece of work. They are generous estimates, which
/// <c>./bench limits</c> puts to the test.
/// </summary>
internal static class Footprint
{
    public const long Report = 64 * MiB;

    /// <summary>Its table of rows has a bounded size.</summary>
    public const long Training = 192 * MiB;

    private const long MiB = 1 << 20;
    private const long Least = 32 * MiB;

    /// <summary>A day grows with its plan's sample. Beyond that, most of it goes to temporary files.</summary>
    public static async Task<long> OfDayAsync(MatchingDb db, string regionId, CancellationToken cancellation)
    {
        var cells = db.DonorCells.Where(cell => cell.RegionId == regionId);
        var donors = await cells.SumAsync(cell => (long)cell.Donors, cancellation);
        return Math.Min(Least + (donors * 16_384), 448 * MiB);
    }

    /// <summary>It holds the donors that it chooses, of whom about one in a hundred acts.</summary>
    public static long OfAppeal(double actions, int? mostNotifications) =>
        Least + (512 * Math.Min((long)(100 * actions), mostNotifications ?? long.MaxValue));

    public static long OfPage(int items) => items * 16_384L;

    public static long OfJson(long bytes) => 16 * bytes;

    /// <summary>To load a model, and to try it on a sample.</summary>
    public static long OfModel(long fileBytes) => (4 * Least) + (6 * fileBytes);

    public static long OfImport(Stream file, int mostCalendarDates) =>
        (2 * Least)
        + FileForm.Guess(file) switch
        {
            HeldForm.Calendar => (long)mostCalendarDates * TableLimits.HeapForACalendarDate / 4,
            HeldForm.Workbook => Math.Min(50 * file.Length, 3 * TableLimits.WorkbookTextBytes),
            _ => 0,
        };
}
