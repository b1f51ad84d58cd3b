using System.Buffers.Text;
using System.Text.Json;
using MatchingService.Engine;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Http;

/// <summary>One page of a list.</summary>
/// <param name="Next">Pass it as <c>cursor</c> for the next page; null on the last.</param>
internal sealed record Page<T>(IReadOnlyList<T> Items, string? Next);

/// <summary>The paging parameters of every list. A cursor holds the key of the last item, so rows written meanwhile shift nothing.</summary>
internal sealed record Paging
{
    public const int DefaultLimit = 1_000,
        MaxLimit = 10_000;

    /// <summary>The <c>next</c> of the page before.</summary>
    [FromQuery(Name = "cursor")]
    public string? Cursor { get; init; }

    /// <summary>Items a page: 1,000 unless given, and at most 10,000.</summary>
    [FromQuery(Name = "limit")]
    public int? Limit { get; init; }

    public int Size => Limit ?? DefaultLimit;

    /// <summary>Checks both parameters, and reads the key to continue after.</summary>
    public FieldErrors Read<TKey>(out TKey? after)
    {
        var errors = new FieldErrors().Range("limit", Limit, 1, MaxLimit);
        try
        {
            after = string.IsNullOrEmpty(Cursor)
                ? default
                : JsonSerializer.Deserialize<TKey>(Base64Url.DecodeFromChars(Cursor), Json.Api);
            return errors;
        }
        catch (Exception exception) when (exception is FormatException or JsonException)
        {
            after = default;
            return errors.Add("cursor", "is not one that this list gave out");
        }
    }

    /// <param name="ordered">The rows after the cursor, in the order of <paramref name="keyOf"/>.</param>
    /// <param name="bytesOf">The memory of a view, where it varies much. A page that has grown too large ends early.</param>
    public async Task<Page<TView>> TakeAsync<TRow, TView>(
        IQueryable<TRow> ordered,
        Func<TRow, object> keyOf,
        Func<TRow, TView> toView,
        CancellationToken cancellation,
        Func<TRow, long>? bytesOf = null
    )
    {
        // Rows are not kept, since they can be several times the size of their views.
        var (views, last, bytes) = (new List<TView>(), default(TRow), 0L);
        await foreach (var row in ordered.Take(Size + 1).AsAsyncEnumerable().WithCancellation(cancellation))
        {
            if (views.Count == Size || bytes > Footprint.OfPage(Math.Max(Size, DefaultLimit)))
            {
                return new(views, CursorOf(keyOf(last!)));
            }

            views.Add(toView(last = row));
            bytes += bytesOf?.Invoke(row) ?? 0;
        }

        return new(views, null);
    }

    /// <param name="rows">Up to one row more than a page, which shows that another page follows.</param>
    public Page<TView> Cut<TRow, TView>(IReadOnlyList<TRow> rows, Func<TRow, object> keyOf, Func<TRow, TView> toView) =>
        new([.. rows.Take(Size).Select(toView)], rows.Count > Size ? CursorOf(keyOf(rows[Size - 1])) : null);

    private static string CursorOf(object key) =>
        Base64Url.EncodeToString(JsonSerializer.SerializeToUtf8Bytes(key, Json.Api));
}
