global using MatchingService.Api.Access;
global using MatchingService.Api.Http;
global using MatchingService.Api.Persistence;
global using Microsoft.AspNetCore.Http.HttpResults;
global using Microsoft.EntityFrameworkCore;
