using System.CommandLine;
using MatchingService.Api.Host;
using MatchingService.Core;

namespace MatchingService.Api.Commands.Shared;

internal static class SharedOptions
{
    public static Option<string?> Urls() =>
        new("--urls")
        {
            Description = $"Where to listen, such as http://0.0.0.0:8080; {Launch.DefaultUrls} unless given.",
            Validators =
            {
                given =>
                {
                    if (
                        !given
                            .GetValueOrDefault<string>()
                            .Split(';')
                            .All(url => url.Split("://") is ["http" or "https", _])
                    )
                    {
                        given.AddError($"--urls must look like {Launch.DefaultUrls}.");
                    }
                },
            },
        };

    public static Option<string?> DataDirectory() =>
        new("--data-dir")
        {
            Description = "The folder of the private PostgreSQL. Not used where ConnectionStrings__Matching is set.",
        };

    public static Option<T> Choice<T>(string name, string description)
        where T : struct, Enum =>
        new(name)
        {
            Description = description,
            HelpName = string.Join('|', Enum.GetValues<T>().Select(EnumText.ToText)),
            CustomParser = given =>
            {
                var value = EnumText.Parse<T>(given.Tokens[^1].Value);
                if (value is null)
                {
                    given.AddError($"{name} must be {EnumText.Expected<T>()}.");
                }

                return value.GetValueOrDefault();
            },
        };
}
