// The first migrations keep the namespace of their release, and find MatchingDb through this line.
global using MatchingService.Storage;
global using Microsoft.EntityFrameworkCore;
