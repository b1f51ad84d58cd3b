global using MatchingService.Engine.Rules;
global using Microsoft.EntityFrameworkCore;
