namespace MatchingService.Api.Commands.Shared;

/// <summary>A request to the service. Its body is plain enough for any JSON serializer.</summary>
internal sealed record Call(HttpMethod Method, string Path, object? Body = null)
{
    public bool IsImport => Body is Rows;

    /// <summary>No call where there are no rows.</summary>
    public static IEnumerable<Call> Import(string subject, IEnumerable<object> rows, string query = "") =>
        new Rows(rows) is { Count: > 0 } some ? [new(HttpMethod.Post, $"/{subject}/import?{query}", some)] : [];

    /// <summary>Joins imports to one address, in the place of the first. Other calls must all differ in theirs.</summary>
    public static IEnumerable<Call> Together(IEnumerable<Call> calls) =>
        calls.GroupBy(
            call => call.Path,
            (_, alike) =>
                alike.First() is { IsImport: true } first
                    ? first with
                    {
                        Body = new Rows(alike.SelectMany(call => (Rows)call.Body!)),
                    }
                    : alike.Single()
        );

    private sealed class Rows(IEnumerable<object> rows) : List<object>(rows);
}
