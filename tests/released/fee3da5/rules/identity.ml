(* One definition, used at two types. *)
let id = fun x -> x in (id 1, id true)
