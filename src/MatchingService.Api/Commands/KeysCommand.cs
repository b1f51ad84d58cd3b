using System.CommandLine;
using MatchingService.Api.Commands.Shared;
using MatchingService.Api.Host;
using MatchingService.Core;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Commands;

internal static class KeysCommand
{
    public static Command Create()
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
                    var launch = new Launch
                    {
                        DataDirectory = parsed.GetValue(dataDirectory),
                        Sandbox = parsed.GetValue(sandbox),
                    };
                    await using var database = await DatabaseSetup.OpenAsync(
                        launch,
                        parsed.InvocationConfiguration.Error
                    );
                    await DatabaseSetup.PrepareAsync(database, launch.ReadSettings().Storage);
                    await using var db = database.NewContext();
                    await action(parsed, db, parsed.InvocationConfiguration.Output);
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
        var id = new Argument<string>("id") { Description = "The key's id, from 'keys list'." };
        return new Command("keys", "Create, list and revoke API keys.")
        {
            dataDirectory,
            sandbox,
            With(new("create", "Create a key and print it, this once.") { role, name }, (parsed, db, output) =>
                CreateAsync(db, parsed.GetValue(role), parsed.GetValue(name), output)
            ),
            With(new("list", "List the keys, without their secrets."), (_, db, output) => ListAsync(db, output)),
            With(new("revoke", "Revoke a key, at once and on every replica.") { id }, (parsed, db, output) =>
                RevokeAsync(db, parsed.GetRequiredValue(id), output)
            ),
        };
    }

    private static async Task CreateAsync(MatchingDb db, Role role, string? name, TextWriter output)
    {
        if (name is not null && Limits.IdFault(name) is { } fault)
        {
            throw new BadInputException($"--name {fault}.");
        }

        var secret = ApiKey.NewSecret();
        db.Add(ApiKey.For(secret, name ?? role.ToText(), role));
        await db.SaveChangesAsync();
        await output.WriteLineAsync(secret);
    }

    private static async Task ListAsync(MatchingDb db, TextWriter output)
    {
        await output.WriteLineAsync($"{"ID", -14}{"ROLE", -10}{"CREATED", -12}{"STATUS", -9}NAME");
        foreach (var key in await db.ApiKeys.OrderBy(key => key.CreatedAt).ToListAsync())
        {
            var status = key.RevokedAt is null ? "active" : "revoked";
            await output.WriteLineAsync(
                $"{key.Id, -14}{key.Role.ToText(), -10}{key.CreatedAt, -12:yyyy-MM-dd}{status, -9}{key.Name}"
            );
        }
    }

    private static async Task RevokeAsync(MatchingDb db, string id, TextWriter output)
    {
        var key = await db.ApiKeys.FindAsync(id)
            ?? throw new BadInputException("There is no key with that id. 'matching keys list' shows the ids.");
        key.RevokedAt ??= DateTimeOffset.UtcNow;
        await db.SaveChangesAsync();
        await output.WriteLineAsync($"Revoked {key.Id}.");
    }
}
