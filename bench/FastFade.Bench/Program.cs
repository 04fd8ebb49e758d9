using FastFade.Bench.Commands;

return Tool.Run(args, Console.Out, Console.Error);
