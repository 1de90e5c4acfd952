using DigitalTwin.Worker.Commands;

return await CommandLine.RunAsync(args, Terminal.ForConsole());
