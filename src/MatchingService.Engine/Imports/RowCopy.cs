using MatchingService.Storage;

namespace MatchingService.Engine.Imports;

internal static class RowCopy
{
    /// <summary>Adds rows that are held in memory to a table.</summary>
    public static void Copy<T>(
        this Staging staging,
        string table,
        IEnumerable<T> rows,
        params (string Name, Func<T, object?> Read)[] columns
    )
    {
        using var copy = new BinaryCopy(
            staging.Db.Connection(),
            table,
            Array.ConvertAll(columns, column => column.Name)
        );
        foreach (var row in rows)
        {
            copy.StartRow();
            Array.ForEach(columns, column => copy.WriteOrNull(column.Read(row)));
        }

        copy.Complete();
    }
}
