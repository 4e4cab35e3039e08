(* A parameter is not polymorphic. *)
(fun id -> (id 1, id true)) (fun x -> x)
