namespace MatchingService.Api.Models;

internal static class ModelApi
{
    public static void AddModels(this IServiceCollection services) => services.AddSingleton<ModelRegistry>();

    public static void MapModels(this IEndpointRouteBuilder routes)
    {
    }
}
