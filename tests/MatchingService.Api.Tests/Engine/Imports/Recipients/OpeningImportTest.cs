namespace MatchingService.Api.Tests.Engine.Imports.Recipients;

/// <summary>The service's today is Monday, 2 March 2026.</summary>
public abstract class OpeningImportTest(ImportTest.OneService shared) : ImportTest(shared)
{
    /// <summary>A recipient's entries, as "03-07 open 60, 03-08 closed".</summary>
    internal async Task<string> DatesOf(string id)
    {
        var days = await Api.List($"/recipients/{id}/availability");
        return string.Join(
            ", ",
            days.Select(day =>
            {
                var state = (bool?)day["available"] switch
                {
                    true => "open",
                    false => "closed",
                    null => null,
                };
                string[] parts =
                [
                    day.Text("date")[5..],
                    state,
                    day["probability"]?.ToString(),
                    day["slots"]?.ToString(),
                ];
                return string.Join(' ', parts.OfType<string>());
            })
        );
    }

    /// <summary>A recipient's kind, days, slots and retirement, as "static mon tue 40 retired".</summary>
    internal async Task<string> OpeningOf(string id)
    {
        var stored = await Api.Get($"/recipients/{id}").Ok();
        var days = stored["openWeekdays"]?.AsArray().Select(day => (string)day) ?? [];
        string[] parts =
        [
            stored.Text("kind"),
            .. days,
            stored["slots"]?.ToString(),
            (bool)stored["closed"] ? "closed" : null,
            (bool)stored["retired"] ? "retired" : null,
        ];
        return string.Join(' ', parts.OfType<string>());
    }
}
