using System.Text.RegularExpressions;
using MatchingService.Api.Access;

namespace MatchingService.Api.Tests.Access;

public class RegionScopeTests
{
    [Fact]
    public async Task No_route_shows_or_changes_anything_of_another_region()
    {
        await using var service = await TestService.Sandbox();
        var own = await FilledRegion.Add(service, "own");
        using var key = await service.ClientFor("admin", "own");
        Task<Answer> Send(Probe probe, FilledRegion aim) =>
            key.Call(aim.Fill(probe.Request, own), aim.Fill(probe.Body, own));
        var faults = await UnprobedRoutes(service);

        // What the key reads must not depend on whether other regions exist, down to each count.
        await key.Post("/notifications/claim").Ok();
        await key.Post("/follow-ups/claim").Ok();
        var reads = ScopeProbes
            .All.Where(probe => probe.Request.StartsWith("GET", StringComparison.Ordinal) || !probe.NamesRegion)
            .ToList();
        var alone = new List<string>();
        foreach (var probe in reads)
        {
            alone.Add((await Send(probe, own)).Text);
        }

        var secret = await FilledRegion.Add(service, "secret");
        await FilledRegion.Add(service, "secretdefault", "default");
        await service.Api.Put("/regions/secret-not-run", "{}").Ok();
        var stored = await RowsOutsideTheTrail(service);
        async Task RequireNoChange(Probe probe)
        {
            var now = await RowsOutsideTheTrail(service);
            faults.AddRange(stored.Changes(now).Select(row => $"{probe} changed {row}"));
            stored = now;
        }

        foreach (var (probe, before) in reads.Zip(alone))
        {
            var text = (await Send(probe, own)).Text;
            if (probe.Varies ? text.Contains("secret") : text != before)
            {
                faults.Add($"{probe} depends on other regions: {text}");
            }

            await RequireNoChange(probe);
        }

        // Another region's record must look just like one that does not exist.
        foreach (var probe in ScopeProbes.All.Where(probe => probe.NamesRegion))
        {
            var answer = await Send(probe, secret);
            var missing = probe.TakesId ? null : await Send(probe, FilledRegion.Missing);
            var tellsNothing = missing is null
                ? IsRefusal(answer) && !Regex.IsMatch(answer.Text, "secret(?!-)")
                : answer.Status == missing.Status
                    && secret.Blank(answer.Text) == FilledRegion.Missing.Blank(missing.Text);
            if (!tellsNothing || (int)answer.Status >= 500)
            {
                faults.Add($"{probe} answers {answer.Status} {answer.Text}, and for nothing {missing?.Text}");
            }

            await RequireNoChange(probe);
        }

        // A request that fails everywhere would show nothing.
        foreach (var probe in ScopeProbes.All)
        {
            if (await Send(probe, own) is var answer && IsRefusal(answer) != probe.IsBad)
            {
                faults.Add($"{probe} answers {answer.Status} in its own region: {answer.Text}");
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    private static bool IsRefusal(Answer answer) =>
        !answer.Response.IsSuccessStatusCode || Regex.IsMatch(answer.Text, "\"rejected\":[1-9]");

    private static async Task<List<string>> RowsOutsideTheTrail(TestService service) =>
        (await service.AllRows()).FindAll(row => !row.StartsWith("audit ", StringComparison.Ordinal));

    /// <summary>A route that declares a scope needs a probe, and one for each parameter that names a record.</summary>
    private static async Task<List<string>> UnprobedRoutes(TestService service)
    {
        var declared = service
            .Routes()
            .Where(route => RouteScope.IsDeclaredOn(route.Endpoint))
            .Select(route => route.Name)
            .ToList();
        var probes = ScopeProbes.All.ToLookup(probe => probe.Route, probe => probe.Request);
        var parameters =
            from path in (await service.Api.Get("/swagger/v1/swagger.json").Ok())["paths"].AsObject()
            from method in path.Value.AsObject()
            let route = $"{method.Key.ToUpperInvariant()} {path.Key.Replace("{id}", "x")}"
            from parameter in method.Value["parameters"]?.AsArray() ?? []
            let name = parameter.Text("name")
            where declared.Contains(route) && Regex.IsMatch(name, "^region$|(?<!model)Id$")
            where !probes[route].Any(request => Regex.IsMatch(request, $"[?&]{name}=[@#]"))
            select $"{route}?{name}";
        return
        [
            .. declared
                .Where(route => !probes.Contains(route))
                .Concat(parameters)
                .Select(gap => $"ScopeProbes lacks {gap}"),
        ];
    }
}
