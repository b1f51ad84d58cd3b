using System.CommandLine;
using System.Text.Json;
using MatchingService.Api.Access;
using MatchingService.Api.Commands.Shared;
using MatchingService.Api.Features.Keys;
using MatchingService.Api.Host;
using MatchingService.Core;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;
using MatchingService.Storage.Restores;

namespace MatchingService.Api.Commands;

internal static class KeysCommand
{
    /// <param name="basis">Settings to start from; only the environment's unless given.</param>
    public static Command Create(Launch? basis = null)
    {
        var dataDirectory = SharedOptions.DataDirectory();
        var sandbox = new Option<bool>("--sandbox")
        {
            Description = "Use the data folder that 'serve --sandbox' uses by default.",
        };
        dataDirectory.Recursive = sandbox.Recursive = true;

        Command With(Command command, Func<ParseResult, MatchingDb, TextWriter, Task> action)
        {
            command.SetAction(
                async (parsed, _) =>
                {
                    var launch = (basis ?? new()) with
                    {
                        DataDirectory = parsed.GetValue(dataDirectory),
                        Sandbox = parsed.GetValue(sandbox),
                    };
                    await using var database = await DatabaseSetup.OpenAsync(
                        launch,
                        parsed.InvocationConfiguration.Error
                    );
                    var options = launch.ReadSettings().Storage;
                    await DatabaseSetup.PrepareAsync(database, options);
                    await Witness.VisitAsync(database, options, db =>
                        action(parsed, db, parsed.InvocationConfiguration.Output)
                    );
                    return ExitCode.Success;
                }
            );
            return command;
        }

        var role = SharedOptions.Choice<Role>(
            "--role",
            "viewer (aggregates), pipeline (matching, donors, feedback) or admin (all)."
        );
        role.Required = true;
        var name = new Option<string?>("--name") { Description = "What the key is for." };
        var regions = new Option<string[]>("--region", "--regions")
        {
            Description = "A region that the key is limited to. Give it once for each. The whole service unless given.",
            HelpName = "id",
            Arity = ArgumentArity.OneOrMore,
        };
        var expiresAt = new Option<string?>("--expires-at")
        {
            Description = "When the key stops working, such as 2030-03-01T00:00:00Z. With no offset it is in UTC.",
            HelpName = "instant",
        };
        KeyBody BodyOf(ParseResult parsed) =>
            new()
            {
                Role = parsed.GetValue(role),
                Name = parsed.GetValue(name),
                Regions = parsed.GetResult(regions) is null ? null : parsed.GetValue(regions),
                ExpiresAt = ParseExpiry(parsed.GetValue(expiresAt)),
            };

        var id = new Argument<string>("id") { Description = "The key's id, from 'keys list'." };
        return new Command("keys", "Create, list, revoke and confirm API keys.")
        {
            dataDirectory,
            sandbox,
            With(
                new("create", "Create a key and print it, this once.") { role, name, regions, expiresAt },
                (parsed, db, output) => CreateAsync(db, BodyOf(parsed), output)
            ),
            With(new("list", "List the keys, without their secrets."), (_, db, output) => ListAsync(db, output)),
            With(new("revoke", "Revoke a key, at once and on every replica.") { id }, (parsed, db, output) =>
                RevokeAsync(db, parsed.GetRequiredValue(id), output)
            ),
            With(new("confirm", "Let a key that a restore has suspended work again.") { id }, (parsed, db, output) =>
                ConfirmAsync(db, parsed.GetRequiredValue(id), output)
            ),
        };
    }

    private static WrittenInstant? ParseExpiry(string? text)
    {
        try
        {
            return JsonSerializer.SerializeToElement(text).Deserialize<WrittenInstant?>();
        }
        catch (JsonException fault)
        {
            throw new BadInputException($"--expires-at {fault.Message}.", fault);
        }
    }

    private static async Task CreateAsync(MatchingDb db, KeyBody body, TextWriter output)
    {
        if (await body.ValidateAsync(db) is { Any: true } errors)
        {
            var (field, causes) = errors.ToProblem().ProblemDetails.Errors.First();
            throw new BadInputException($"--{JsonNamingPolicy.KebabCaseLower.ConvertName(field)} {causes[0]}.");
        }

        var secret = ApiKey.NewSecret();
        await KeyChange.CreateAsync(db, body.ToKey(secret));
        await output.WriteLineAsync(secret);
    }

    private static async Task ListAsync(MatchingDb db, TextWriter output)
    {
        await output.WriteLineAsync($"{"ID", -14}{"ROLE", -10}{"CREATED", -12}{"STATUS", -9}NAME");
        foreach (var key in await db.ApiKeys.OrderBy(key => key.CreatedAt).ToListAsync())
        {
            // Limits follow the name, so the line of a key that has none keeps its released form.
            var status = key.StatusAt(DateTimeOffset.UtcNow).ToText();
            var regions = key.Regions is null ? "" : $" (regions: {string.Join(", ", key.Regions)})";
            var expiry = key.ExpiresAt is { } end ? $" (expires: {end.UtcDateTime:s}Z)" : "";
            var columns = $"{key.Id, -14}{key.Role.ToText(), -10}{key.CreatedAt, -12:yyyy-MM-dd}{status, -8} ";
            await output.WriteLineAsync($"{columns}{key.Name}{regions}{expiry}");
        }
    }

    private static async Task RevokeAsync(MatchingDb db, string id, TextWriter output)
    {
        if (!await KeyChange.RevokeAsync(db, id))
        {
            throw NoSuchKey();
        }

        await output.WriteLineAsync($"Revoked {id}.");
    }

    private static async Task ConfirmAsync(MatchingDb db, string id, TextWriter output)
    {
        var status = (await KeyChange.ConfirmAsync(db, id) ?? throw NoSuchKey()).StatusAt(DateTimeOffset.UtcNow);
        await output.WriteLineAsync(
            status == KeyStatus.Active
                ? $"Confirmed {id}."
                : throw new BadInputException($"That key is {status.ToText()}, and stays so. Create another.")
        );
    }

    private static BadInputException NoSuchKey() =>
        new("There is no key with that id. 'matching keys list' shows the ids.");
}
