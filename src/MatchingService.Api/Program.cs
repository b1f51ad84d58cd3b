using MatchingService.Api.Commands;

return await CommandLine.RunAsync(args, Console.Out, Console.Error);
